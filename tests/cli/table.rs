//! `enumerant table`

use crate::support::{assert_refused, assert_shards_agree, counted, stdout, terms_of};

#[test]
fn a_table_is_printed_as_a_b_file_a_grid_or_csv() {
    let table = "table patterns --rows k --avoid-in-rows 11 --to 3";
    assert_eq!(terms_of(&stdout(table)).join(" "), "1 1 1 1 2 1 1 4 3 1");
    assert_eq!(
        stdout(&format!("{table} --format grid")),
        "n\\k  0  1  2  3\n  0  1  1  1  1\n  1  1  2  4\n  2  1  3\n  3  1\n"
    );
    assert_eq!(
        stdout(&format!("{table} --triangle --from 1 --format csv")),
        "n\\k,1,2,3\n1,2,,\n2,3,9,\n3,5,25,125\n"
    );
    assert_eq!(stdout(&format!("{table} --from 1")), "1 2\n2 4\n3 3\n");
}

#[test]
fn a_table_has_an_a_number_and_is_a_sequence_like_any_other() {
    let triangle = stdout("table margins --rows n --columns n --row-sum k --triangle --to 6");
    assert_eq!(stdout("table A008300 --to 6"), triangle);
    assert_eq!(stdout("count A008300 --to 27"), triangle);
    assert_eq!(counted("A008300 --from 24 --to 24 --modulus 1000"), ["200"]);
    assert_eq!(
        stdout("table A376935 --to 7"),
        stdout("table balanced --rows 2k --to 7")
    );
    assert_shards_agree("A257493 --to 35", "", 3);
    assert_shards_agree(
        "patterns --rows k --avoid 010 --table triangle --to 20",
        "",
        2,
    );
    assert_shards_agree("latin --rows n --to 5", "", 2);
}

#[test]
fn senseless_and_huge_tables_are_refused() {
    for (arguments, cause) in [
        ("patterns --rows 3 --to 4", "holds k"),
        ("A172555 --to 4", "not a table"),
        ("A257493 --triangle --to 4", "its own order"),
        ("A188763 --to 1", "no entry"),
        ("A008300 --to 99999999999999999", "at most 100000 entries"),
        ("triangles --to 4", "holds k"),
    ] {
        assert_refused(&format!("table {arguments}"), cause);
    }
}

#[test]
fn a_method_that_applies_to_no_column_is_refused() {
    assert_refused(
        "table A008300 --to 5 --method ehrhart",
        "does not apply to this sequence",
    );
    let latin = "table latin --rows k --reduced --triangle --from 1 --to 6";
    assert_eq!(stdout(&format!("{latin} --method integral")), stdout(latin));
}
