"""The notices that ACI 318's inputs have met EN 1992's bending law, which is far stiffer near cracking."""

from stiffness.inputs.notices import Notice, notice_of
from stiffness.providers.bending import BendingProvider
from stiffness.providers.registry import Choice, is_stated
from stiffness.sections.section import AnySection, Section


def takes_foreign_law(section: AnySection, bending: Choice | BendingProvider) -> bool:
    """Whether a section of an ACI concrete gets EN 1992's law only because no `bending` was stated."""
    return isinstance(section, Section) and section.concrete.code == "aci318" and not is_stated(bending)


def foreign_law_notice() -> Notice:
    """The notice for the sections of which `takes_foreign_law` holds."""
    text = (
        "the concrete is ACI 318's, but the default bending law is EN 1992's, which near cracking can give "
        'under half of ACI\'s deflection; use bending = "aci318", or state bending = "ec2" to keep it'
    )
    return notice_of("mixed-codes", text)


def multiplier_notices(provider: BendingProvider) -> list[Notice]:
    """ACI 318's multiplier is meant for its own stiffness, which falls from two thirds of Mcr on."""
    choice = provider.multiplier_choice()
    if choice is None:
        return []
    text = (
        "ACI 318's `multiplier` acts on EN 1992's short-term stiffness, which near cracking can give a third "
        f"of ACI's deflection; use bending = {choice}, or give an `age` in its place"
    )
    return [notice_of("mixed-codes", text)]
