"""Imitations of the downloads that statistics offices offer, filled with made-up figures."""

import io

from reading.office import (
    assert_tables,
    beside,
    by_sex,
    delimited,
    e0,
    rows,
    text,
    xlsx,
)

import lifetable_lite as ll

BOTH = ("male", "female")
YEARS = (2000, 2020)
BY_SEX_AND_YEAR = {(sex, year): e0(sex, year) for sex in BOTH for year in YEARS}


def single(names, sex="female", year=2020):
    return rows(names, sex, "single", year)


def read(source, keys="sex year"):
    """Without the keys that are the same for every table and are not asked for."""
    frame = ll.read(source)
    others = [
        key for key in frame.columns[: frame.columns.get_loc("age")] if key not in keys.split()
    ]
    return frame.drop(columns=[key for key in others if frame[key].nunique() == 1])


def test_ons():
    names = "age mx qx lx dx ex"
    book = {"Contents": [["National life tables"]], "Notation": [["mx", "is the central rate"]]}
    for year in YEARS:
        book[f"{year - 2}-{year}"] = [
            [f"National Life Tables, Utopia, period expectation of life, {year - 2}-{year}"],
            ["This worksheet contains two tables, presented horizontally."],
            ["Back to contents"],
            [],
            ["Males", *[""] * 6, "Females"],
            [*names.split(), "", *names.split()],
            *beside(single(names, "male", year), [[""]] * 101, single(names, "female", year)),
        ]
    expected = {(sex, f"{y - 2}-{y}"): e for (sex, y), e in BY_SEX_AND_YEAR.items()}
    assert_tables(ll.read(xlsx(book)).drop(columns="sheet"), "sex year", expected)


def test_statistics_canada():
    elements = {
        "lx": "Number of survivors at age x (lx)",
        "dx": "Number of deaths between age x and x+1 (dx)",
        "qx": "Death probability between age x and x+1 (qx)",
        "n": "Margin of error of the death probability (m.e.(qx))",
        "px": "Probability of survival between age x and x+1 (px)",
        "Lx": "Number of life years lived between age x and x+1 (Lx)",
        "Tx": "Cumulative number of life years lived beyond age x (Tx)",
        "ex": "Life expectancy (in years) at age x (ex)",
        "ax": "Margin of error of the life expectancy (m.e.(ex))",
    }
    lines = [["REF_DATE", "GEO", "DGUID", "Age group", "Sex", "Element", "UOM", "UOM_ID"]]
    lines[0] += ["SCALAR_FACTOR", "VECTOR", "COORDINATE", "VALUE", "STATUS", "DECIMALS"]
    for s, sex in enumerate(BOTH):
        for age, *values in single("age " + " ".join(elements), sex):
            group = f"{age} years" + " and over" * (age == 100)
            for at, (element, value) in enumerate(zip(elements.values(), values, strict=True)):
                labels = ["2018/2020", "Utopia", "2016A0001", group, f"{sex.title()}s", element]
                codes = ["Number", 223, "units", f"v{s}{age}{at}", f"1.{age}.{s}.{at}"]
                lines.append([*labels, *codes, value, "", 5])
    archive = delimited(lines, encoding="utf-8-sig")
    assert_tables(read(archive), "sex year", by_sex("2018/2020"))


def test_australian_bureau_of_statistics():
    lines = [
        ["Australian Bureau of Statistics"],
        ["3302055001DO001_20182020 Life Tables, 2018-2020"],
        ["Released at 11.30am (Canberra time) 4 November 2021"],
        ["Table 1.9 Life Tables, Utopia, 2018-2020"],
        ["", *["Males"] * 4, *["Females"] * 4],
        ["Age", *["lx", "qx", "Lx", "ex"] * 2],
        ["", *["no.", "rate", "no.", "years"] * 2],
        *beside(single("age lx qx Lx ex", "male"), single("lx qx Lx ex")),
        [],
        ["© Commonwealth of Utopia 2021"],
    ]
    assert_tables(read(xlsx({"Table_1.9": lines})), "sex year", by_sex("2018-2020"))


FUNCTIONS = {
    "mx": ("Tasa de mortalidad", 1000),
    "ax": ("Promedio de años vividos el último año de vida", 1),
    "qx": ("Riesgo de muerte", 1000),
    "lx": ("Supervivientes", 1),
    "dx": ("Defunciones teóricas", 1),
    "Lx": ("Población estacionaria", 1),
    "Tx": ("Tiempo por vivir", 1),
    "ex": ("Esperanza de vida", 1),
}
SEXOS = {"male": "Hombres", "female": "Mujeres"}


def edad(age):
    return "100 y más años" if age == 100 else f"{age} años"


def test_ine_spain_as_text():
    lines = [["Sexo", "Edad", "Funciones", "Periodo", "Total"]]
    for sex, year in BY_SEX_AND_YEAR:
        for name, (label, scale) in FUNCTIONS.items():
            for age, value in single(f"age {name}", sex, year):
                printed = f"{value * scale:,.3f}".translate(str.maketrans(",.", ".,"))
                lines.append([SEXOS[sex], edad(age), label, year, printed])
    assert_tables(read(delimited(lines, ";", encoding="cp1252")), "sex year", BY_SEX_AND_YEAR)


def test_ine_spain_as_a_workbook():
    lines = [["Tablas de mortalidad por año, sexo, edad y funciones"], ["Unidades: Años"], []]
    lines += [["", *(x for label, _ in FUNCTIONS.values() for x in (label, ""))], ["", *YEARS * 8]]
    for sex in BOTH:
        panels = [
            [[round(value * scale, 3)] for [value] in single(name, sex, year)]
            for name, (_, scale) in FUNCTIONS.items()
            for year in YEARS
        ]
        lines += [[SEXOS[sex]], *beside([[f"    {edad(a)}"] for a in range(101)], *panels)]
    assert_tables(read(xlsx({"tabla-27153": lines})), "sex year", BY_SEX_AND_YEAR)


def test_destatis():
    headings = [
        "Vollendetes Alter",
        "Sterbe-\nwahrscheinlichkeit vom Alter x bis x+1",
        "Überlebens-\nwahrscheinlichkeit vom Alter x bis x+1",
        "Überlebende im Alter x",
        "Gestorbene im Alter x bis unter x+1",
        "Von den Überlebenden im Alter x bis zum Alter x+1 durchlebte Jahre",
        "Von den Überlebenden im Alter x insgesamt noch zu durchlebende Jahre",
        "Durchschnittliche Lebenserwartung im Alter x in Jahren",
    ]
    names = "qx px lx dx Lx Tx ex"
    book = {
        f"12613-b0{at}": [
            ["zur Inhaltsübersicht"],
            [f"12613-b0{at}: Sterbetafel 2018/2020, Utopien, {word}"],
            headings,
            ["x", *names.split()],
            *single(f"age {names}", sex),
            ["Ende der Tabelle"],
        ]
        for at, (sex, word) in enumerate(zip(BOTH, ("männlich", "weiblich"), strict=True), 1)
    }
    frame = ll.read(xlsx(book))[["sex", "year", "age", "qx", "ex"]]
    assert_tables(frame, "sex year", by_sex("2018/2020"))


def test_cdc():
    lines = [
        ["Table 3. Life table for females: Utopia, 2020"],
        ["", "Probability of dying between ages x and x + 1", "Number surviving to age x"],
        ["Age (years)", "qx", "lx", "dx", "Lx", "Tx", "ex"],
        *([f"{a}–{a + 1}", *rest] for a, *rest in single("age qx lx dx Lx Tx ex")),
        ["SOURCE: National Center for Health Statistics, 2022."],
    ]
    lines[1] += [
        "Number dying between ages x and x + 1",
        "Person-years lived between ages x and x + 1",
    ]
    lines[1] += ["Total number of person-years lived above age x", "Expectation of life at age x"]
    lines[-2][0] = "100 and over"
    assert_tables(read(xlsx({"Table 3": lines})), "sex year", {("female", 2020): e0()})


EUROSTAT = {"mx": "DEATHRATE", "ex": "LIFEXP", "qx": "PROBDEATH", "px": "PROBSURV"}
EUROSTAT |= {"Lx": "PYLIVED", "lx": "SURVIVORS", "Tx": "TOTPYLIVED"}


def eurostat():
    """Indicator, sex and age, then a value for each year, with ages sorted as text."""
    return sorted(
        [code, sex[0].upper(), {0: "Y_LT1", 100: "Y_GE100"}.get(age, f"Y{age}"), *values]
        for name, code in EUROSTAT.items()
        for sex in BOTH
        for age, *values in beside(single("age"), *(single(name, sex, year) for year in YEARS))
    )


def test_eurostat_with_years_across():
    lines = [["freq,indic_de,sex,age,geo\\TIME_PERIOD", "1960 ", "2000 ", "2020 "]]
    lines += [[f"A,{i},{s},{a},UT", ": ", f"{x} ", f"{y} ep"] for i, s, a, x, y in eurostat()]
    assert_tables(read(io.StringIO(text(lines, "\t"))), "sex year", BY_SEX_AND_YEAR)


def test_eurostat_with_one_value_to_a_row():
    header = "DATAFLOW,LAST UPDATE,freq,indic_de,sex,age,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG"
    body = [
        ["ESTAT:DEMO_MLIFETABLE(1.0)", "14/03/24 23:00:00", "A", *labels, "UT", year, value, ""]
        for *labels, x, y in eurostat()
        for year, value in zip(YEARS, (x, y), strict=True)
    ]
    assert_tables(read(delimited([header.split(","), *body])), "sex year", BY_SEX_AND_YEAR)


def test_insee():
    names = ["Quotient de mortalité pour 100 000 survivants à l'âge x", "Survivants à l'âge x"]
    lines = [
        ["Table de mortalité des années 2018 - 2020"],
        ["Âge x", "Sexe masculin", "", "", "Sexe féminin"],
        ["", *[*names, "Espérance de vie à l'âge x"] * 2],
    ]
    panels = [[[round(q * 1e5), *rest] for q, *rest in single("qx lx ex", sex)] for sex in BOTH]
    lines += [*beside(single("age"), *panels), ["Champ : Utopie."]]
    assert_tables(read(xlsx({"Tableau": lines})), "sex year", by_sex("2018-2020"))


def test_who_with_numbered_dimensions():
    header = "IndicatorCode,Indicator,ValueType,Location type,Location,Period type,Period,"
    header += "IsLatestYear,Dim1 type,Dim1,Dim1ValueCode,Dim2 type,Dim2,Dim2ValueCode,"
    header += "FactValueNumeric,Value"
    indicator = ["LIFE_0000000029", "nMx - age-specific death rate between ages x and x+n"]
    body = []
    for sex, code in zip(BOTH, ("MLE", "FMLE"), strict=True):
        for group, mx in rows("group mx", sex)[::-1]:
            age = ["<1 year", "AGELT1"] if group == "0" else [f"{group} years", f"AGE{group}"]
            labels = ["numeric", "Country", "Utopia", "Year", 2020, "true", "Sex", sex.title()]
            body.append([*indicator, *labels, code, "Age Group", *age, mx, round(mx, 3)])
    frame = read(delimited([header.split(","), *body]), "country sex year")
    assert_tables(frame, "country sex year", {("Utopia", sex, 2020): e0(sex) for sex in BOTH})


def test_global_burden_of_disease():
    header = "location_id,location_name,sex_id,sex_name,age_group_id,age_group_name,year_id,"
    header += "measure_id,measure_name,val,upper,lower"
    body = [
        [1, "Utopia", s, sex, at + 28, group.replace("-", " to "), 2020, *measure, *[value] * 3]
        for s, sex in enumerate(BOTH, 1)
        for at, (group, qx, ex) in enumerate(rows("group qx ex", sex))
        for *measure, value in ((26, "Life expectancy", ex), (27, "Probability of death", qx))
    ]
    assert_tables(read(delimited([header.split(","), *body])), "sex year", by_sex(2020))


def test_destatis_with_one_value_to_a_row():
    header = "time_code;time_label;time;1_variable_attribute_label;2_variable_attribute_label;"
    header += "value;value_variable_label"
    body = [
        ["JAHR", "Jahr", "2018/20", word, f"{age} Jahre", value, name]
        for sex, word in zip(BOTH, ("männlich", "weiblich"), strict=True)
        for age, qx, ex in single("age qx ex", sex)
        for value, name in ((qx, "Sterbewahrscheinlichkeit [q(x)]"), (ex, "Lebenserwartung [e(x)]"))
    ]
    frame = ll.read(delimited([header.split(";"), *body], ";", ","))
    assert_tables(frame, "sex year", by_sex("2018/20"))
