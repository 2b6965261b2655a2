"""`count`, `table`, `plan` and `catalog`."""

import json
import math
import multiprocessing
import pickle
from datetime import timedelta

import pytest
import sympy

import enumerant


def test_terms_are_python_ints_by_their_n():
    terms = enumerant.count("A172555", to=3)
    assert terms == {0: 1, 1: 70, 2: 44730, 3: 60871300}
    assert {type(term) for term in terms.values()} == {int}
    assert enumerant.count("latin --rows 4 --reduced", to=7, start=6, threads=2) == {6: 6552, 7: 1293216}


def test_a_term_of_over_4300_digits_arrives_whole_and_can_be_shown():
    terms = enumerant.count("A000984", to=8000, start=8000)
    assert terms[8000] == math.comb(16000, 8000)
    assert repr(terms) == "{8000: <4815 digits>}"
    assert repr(enumerant.Terms({0: 10**700, 1: 1 - 10**700})) == "{0: <701 digits>, 1: <minus 700 digits>}"


def test_every_way_to_end_a_count():
    assert list(enumerant.count("A172555", digits=8)) == [0, 1, 2, 3]
    assert list(enumerant.count("A172555", 5, within=timedelta(minutes=1))) == [0, 1, 2, 3, 4, 5]
    assert enumerant.count("A058527", within=0.5)[3] == 297200
    assert enumerant.count("margins --rows 4 --columns 4 --row-sum 2") == {0: 90}


def test_the_options_reach_the_count(tmp_path):
    terms = enumerant.count(
        "A172555", 3, modulus=1000, method="roots", kernel="portable", memory=2**30, scratch=tmp_path
    )
    assert (terms, terms.modulus) == ({0: 1, 1: 70, 2: 730, 3: 300}, 1000)
    assert pickle.loads(pickle.dumps(terms)).modulus == 1000


def test_a_copy_and_a_union_keep_what_the_terms_are():
    early, late = (enumerant.count("A172555", n + 1, start=n, modulus=1000) for n in (0, 2))
    late.conjectural_from = 3
    whole = (early | late).copy()
    assert (whole, whole.modulus, whole.conjectural_from) == ({0: 1, 1: 70, 2: 730, 3: 300}, 1000, 3)
    with pytest.raises(enumerant.InputError, match="different moduli"):
        early | enumerant.count("A172555", 3)


def test_the_integers_of_sympy_are_taken():
    three = sympy.Integer(3)
    assert enumerant.count("A172555", three, start=three, threads=sympy.S.One) == {3: 60871300}


def test_a_table_is_keyed_by_n_and_k():
    triangle = enumerant.table("A008300", 4)
    assert [triangle[4, k] for k in range(5)] == [1, 24, 90, 24, 1]
    assert enumerant.table("margins --rows n --columns n --row-sum k", 4, triangle=True) == triangle
    assert enumerant.table("patterns --rows k --avoid 11", 3, start=1) == {(1, 1): 2, (1, 2): 3, (2, 1): 3}


def test_a_plan_is_that_of_the_command(command):
    printed = command("plan A172557 --digits 300 --memory 1G --threads 3 --shards 2 --format json").stdout
    assert enumerant.plan("A172557", digits=300, memory=2**30, threads=3, shards=2) == json.loads(printed)
    assert "does not fit" in enumerant.plan("A172557", 500, memory=1000, method="row-split")["refusal"]


def test_the_catalogue():
    assert len(enumerant.catalog()) > 850
    assert enumerant.catalog("A172555") == [("A172555", "balanced --rows 8", 0, 0, "")]
    assert [entry.a_number for entry in enumerant.catalog("not alone")] == ["A381551", "A381553", "A381554"]
    assert enumerant.catalog(enumerant.count("A172555", 4)) == enumerant.catalog("A172555")
    assert enumerant.catalog("no such thing") == enumerant.catalog([10**5000]) == []


@pytest.mark.parametrize(
    ("line", "call", "kind"),
    [
        ("count A999999 --to 3", lambda: enumerant.count("A999999", 3), enumerant.InputError),
        ("count A172555", lambda: enumerant.count("A172555"), ValueError),
        ("count A058527 --to 1000", lambda: enumerant.count("A058527", 1000), enumerant.TooLargeError),
        ("count A172555 --to 3 --threads 0", lambda: enumerant.count("A172555", 3, threads=0), enumerant.InputError),
        ("table A172555 --to 3", lambda: enumerant.table("A172555", 3), enumerant.InputError),
        ("plan A172555 --to 3 --shards 0", lambda: enumerant.plan("A172555", 3, shards=0), enumerant.InputError),
        ("prove A000573", lambda: enumerant.prove("A000573"), enumerant.InputError),
        ("guess no-such-file", lambda: enumerant.read_bfile("no-such-file"), enumerant.FileError),
    ],
)
def test_an_exception_has_the_message_of_the_command(command, line, call, kind):
    with pytest.raises(kind) as caught:
        call()
    assert command(line).stderr == f"enumerant: {caught.value}\n"


@pytest.mark.parametrize(
    ("arguments", "kind", "cause"),
    [
        ({"to": -1}, enumerant.InputError, "to must be a whole number"),
        ({"to": 10**5000}, enumerant.TooLargeError, "to is far too large"),
        ({"to": 2**64 - 1}, enumerant.TooLargeError, "the limit is 100000"),
        ({"to": 3.0}, TypeError, "to must be an integer"),
        ({"to": 3, "memory": "4G"}, TypeError, "memory must be an integer"),
        ({"to": 3, "kernel": "sse"}, enumerant.InputError, "the kernels are"),
        ({"to": 3, "progress": True}, TypeError, "progress must be a function"),
        ({"within": "30m"}, TypeError, "a number of seconds"),
        ({"within": math.nan}, enumerant.InputError, "a positive number of seconds"),
    ],
)
def test_a_bad_argument_is_named(arguments, kind, cause):
    with pytest.raises(kind, match=cause):
        enumerant.count("A172555", **arguments)


def order_of_recurrence(name):
    return enumerant.guess(enumerant.count(name, 60)).order


def test_it_works_in_forked_processes():
    assert order_of_recurrence("A002896") == 2
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(order_of_recurrence, ["A002896", "A172556"]).get(timeout=120) == [2, 4]
