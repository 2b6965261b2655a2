"""`read_bfile`."""

import pytest

import enumerant


def test_a_file_as_windows_saves_it_with_a_long_term(tmp_path):
    path = tmp_path / "b.txt"
    path.write_bytes(f"# A comment\r\n-1\t-5\r\n0\t1{'0' * 5000}\r\n".encode("utf-16"))
    assert enumerant.read_bfile(path) == enumerant.read_bfile(str(path)) == {-1: -5, 0: 10**5000}
    with pytest.raises(enumerant.InputError, match="offset is for plain lists"):
        enumerant.read_bfile(path, offset=0)


def test_a_plain_list_takes_an_offset_and_a_modulus(tmp_path):
    (tmp_path / "list").write_text("# modulus 101\n1, 2, 5\n")
    terms = enumerant.read_bfile(tmp_path / "list", offset=1)
    assert (terms, terms.modulus) == ({1: 1, 2: 2, 3: 5}, 101)


def test_unrolled_terms_are_no_evidence(command, tmp_path):
    command("count A000984 --to 14 -o", tmp_path / "counted")
    command("extend --to 40", tmp_path / "counted", "-o", tmp_path / "longer")
    terms = enumerant.read_bfile(tmp_path / "longer")
    assert (terms.conjectural_from, len(terms)) == (15, 41)
    with pytest.warns(UserWarning, match="from n = 15 on are conjectural"):
        assert "a(0) to a(14)" in str(enumerant.guess(terms))


def test_a_gap_is_refused(tmp_path):
    (tmp_path / "gap").write_text("0 1\n1 2\n2 6\n4 70\n5 252\n")
    with pytest.raises(enumerant.InputError, match="line 4"):
        enumerant.read_bfile(tmp_path / "gap")
