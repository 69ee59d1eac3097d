import pytest

from finopt.study.text.encodings import decode, encoding_doubt

NAMES = {
    "cp1251": ["Жара", "горячий день", "ЖАРКО", "Радиатор 80"],
    "cp1250": ["gorący dzień", "Upał", "horký den, chladič", "přetížení", "Žebro č. 2", "hűtőborda"],
    "cp1252": [
        "Größe",
        "très élevé",
        "año señal",
        "Køleplade på væg",
        "condições",
        "così è più",
        "coût en août",
        "m³/h",
    ],
    "gbk": ["高温", "散热器测试"],
}


@pytest.mark.parametrize("unit", ["°C", "degC"])
@pytest.mark.parametrize(("page", "name"), [(page, name) for page in NAMES for name in NAMES[page]])
def test_a_code_page_is_told_from_one_name_and_a_guess_is_owned(page, name, unit):
    text = f"name;ambient ({unit})\n{name};45"
    assert decode(text.encode(page)) == text
    assert (encoding_doubt(text.encode(page)) is None) == (page == "cp1252")
