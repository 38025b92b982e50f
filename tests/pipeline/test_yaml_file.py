import pytest

from repro.errors import InputError
from repro_pipeline.config.yaml_file import parse_yaml, read_yaml


def test_numbers_mean_what_people_mean(tmp_path):
    path = tmp_path / "config.yaml"
    path.write_bytes("a: [1e-3, 2.5E3, -.5, 010, 08, 0x10, '1e3', 1:30]\r\n".encode("utf-16"))
    assert read_yaml(path) == {"a": [0.001, 2500.0, -0.5, 10, 8, 16, "1e3", "1:30"]}


def test_a_merged_key_may_be_overridden():
    assert parse_yaml("a: &a {x: 1, y: 2}\nb: {<<: *a, x: 3}")["b"] == {"x": 3, "y": 2}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3", "line 3: the key 'a' is given twice"),
        ("a:\n\tb: 1", "line 2: YAML allows no tab"),
        ("a: 1\nb: c: d", "line 2: mapping values"),
        ("a: !!python/name:math.pi", "line 1: could not determine a constructor"),
        ("a: \x07", "not valid YAML"),
    ],
)
def test_errors_are_one_line(text, message):
    with pytest.raises(InputError, match=message) as caught:
        parse_yaml(text)
    assert "\n" not in str(caught.value)


def test_a_letter_of_an_unknown_code_page_is_refused(tmp_path):
    (tmp_path / "a.yaml").write_bytes("seed: 1\nhead: José\n".encode("cp1252"))
    with pytest.raises(InputError, match=r"line 2: byte 0xe9 .* code page"):
        read_yaml(tmp_path / "a.yaml")
