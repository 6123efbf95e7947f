import pytest

from stiffness import Bar, Concrete, Crack, ElasticSection, InputError, Section, Shape, Stirrups, bar_row

SHAPE, CONCRETE = Shape.rectangle(0.3, 0.6), Concrete(E=30e9, fct=2.9e6)
ROW = bar_row(SHAPE, "bottom", 3, 0.02, 0.05)


def test_plain_rectangle():
    section = Section(SHAPE, CONCRETE)
    assert section.weight == pytest.approx(0.18 * 25e3)
    assert section.EI_uncracked == pytest.approx(30e9 * 0.3 * 0.6**3 / 12)
    # Saint-Venant's coefficient for sides of 2 to 1 is 0.229.
    assert section.GJ_uncracked == pytest.approx(12.5e9 * 0.229 * 0.6 * 0.3**3, rel=3e-3)


def test_a_slab_strip_has_half_the_thin_plate_constant_and_creeps():
    strip = Section(Shape.slab(1, 0.2), CONCRETE).with_creep(2)
    assert strip.GJ_uncracked == pytest.approx(12.5e9 / 3 * 0.2**3 / 6)


def test_the_name_takes_no_part_in_comparisons():
    assert len({Section(SHAPE, CONCRETE, ROW, name="a"), Section(SHAPE, CONCRETE, list(ROW), name="b")}) == 1


def test_bundled_bars_may_touch():
    assert len(Section(SHAPE, CONCRETE, (Bar(0, 0.05, 0.02), Bar(0.02, 0.05, 0.02))).bars) == 2


def test_every_misplaced_bar_is_named():
    with pytest.raises(InputError) as raised:
        Section(SHAPE, CONCRETE, (*ROW, Bar(0.145, 0.3, 0.02), Bar(0.01, 0.05, 0.02), Bar(1e300, 0, 0.02)))
    outside, overlapping, far = raised.value.errors
    assert (outside.place, overlapping.place, far.place) == ("bars[3]", "bars[4]", "bars[5]")
    assert "not wholly inside" in outside.cause
    assert "overlaps the 20 mm bar at y = 0, z = 50 mm" in overlapping.cause


@pytest.mark.parametrize(
    ("make", "arguments", "message"),
    [
        (Section, (SHAPE, "C30/37"), "concrete: expected a Concrete"),
        (Section, (SHAPE, CONCRETE, [ROW]), r"bars\[0\]: .*join rows with \+"),
        (Section, (SHAPE, CONCRETE, ROW[0]), "bars: expected a tuple"),
        (Section, (Shape.box(0.8, 0.6, 0.1), CONCRETE, [Bar(0, 0.3, 0.02)]), "not wholly inside"),
        (Section, (SHAPE, CONCRETE, (), Stirrups(0.01, 0.15, 0.15)), "stirrups.cover: .*no room"),
        (ElasticSection, (0, 1), "EI: must be greater than zero"),
        (ElasticSection, (1, -1), "GJ: must not be negative"),
        (Crack, ("side", 0.3, 0.2), "unknown face"),
        (Crack, ("top", 300, 0.2), "height: .*mm where m"),
        (Crack("top", 0.6, 0.2).check_fits, (SHAPE,), "height: .*no uncracked zone"),
    ],
)
def test_refusals(make, arguments, message):
    with pytest.raises(InputError, match=message):
        make(*arguments)
