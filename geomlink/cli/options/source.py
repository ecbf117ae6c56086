"""The mechanism that a command works on, and the options that change it."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from geomlink.cli.options.common import SketchUnits, option
from geomlink.cli.options.inputs import Inputs
from geomlink.cli.options.text import assignments, split
from geomlink.errors import InputError, note

if TYPE_CHECKING:
    from geomlink.analysis.hands import Hand
    from geomlink.model.mechanism import Mechanism

_MECH = "A mechanism file, a template's name, or a file that import reads."
_SET = "Override parameters or lengths, as in crank=2,A-B=120. Repeatable."
_ASSEMBLY = "Use the Nth assembly from the sketch; or a four-bar's open or crossed one."
_HANDS: dict[str, "Hand"] = {"open": "open", "crossed": "crossed"}


@dataclass(frozen=True)
class Source:
    mech: Annotated[str, Argument(metavar="MECH", help=_MECH)]
    settings: Annotated[
        list[str] | None,
        Option("--set", metavar="NAME=VALUE,...", help=_SET),
    ] = None
    assembly: Annotated[str | None, option("N|open|crossed", _ASSEMBLY)] = None
    driver: Annotated[
        str | None, option("LINK", "Drive it from this link instead.")
    ] = None
    units: SketchUnits = None

    def load(self, inputs: Inputs | None = None) -> "Mechanism":
        """The mechanism, put together for the inputs.

        It is sketched anew if they name a pose by its drivers.
        """
        (mechanism, own), *others = self.runs(inputs or Inputs())
        if others:
            raise InputError(
                "--at: the linkage cannot move between these inputs and keep its "
                f"assembly; give {','.join(own.at or ())} apart from the rest"
            )
        return mechanism

    def runs(self, inputs: Inputs) -> list[tuple["Mechanism", Inputs]]:
        """The same; or several, each with its inputs, where no one reaches them all."""
        from geomlink.readers.programs.formats import program_of

        # A file of Pyslvs may name no input, so its reader is told the drivers.
        is_pyslvs = program_of(self.mech) == "pyslvs"
        drivers = split([self.driver or ""]) if is_pyslvs else []
        mechanism = self._read(drivers)
        # Assemblies are those of the new lengths, and of the file's own driver.
        if self.settings:
            mechanism = _changed(mechanism, self.settings)
        if self.driver is not None and not drivers:
            from geomlink.kinematics.assemblies import driven_from

            ((mechanism, _),) = _assembled(mechanism, self.assembly, Inputs())
            return [(driven_from(mechanism, self.driver), inputs)]
        runs = _assembled(mechanism, self.assembly, inputs)
        return [(own.posed(each), own) for each, own in runs]

    def _read(self, drivers: list[str]) -> "Mechanism":
        from geomlink.loading import is_foreign, load, load_foreign

        if is_foreign(self.mech):
            return load_foreign(self.mech, units=self.units, driver=drivers)
        if self.units:
            raise InputError(
                "--units is for a DXF sketch, or a file of Pyslvs or pylinkage; "
                "a mechanism file has its own, and --to-units converts a drawing"
            )
        return load(self.mech)


def _changed(mechanism: "Mechanism", settings: list[str]) -> "Mechanism":
    """A-B beside B-A is left to the model, which knows the points' names."""
    expected = "two points and a length, as in A-B=120, or a parameter and its value"
    given = assignments(settings, "--set", expected)
    known = mechanism.parameters
    # Any other name without a dash is a misspelt parameter, if there are parameters.
    names = [name for name in given if name in known or (known and "-" not in name)]
    parameters = {name: given.pop(name) for name in names}
    if parameters:
        mechanism = mechanism.with_parameters(parameters)
    return mechanism.with_lengths(given) if given else mechanism


def _assembled(
    mechanism: "Mechanism", name: str | None, inputs: Inputs
) -> list[tuple["Mechanism", Inputs]]:
    if name is not None and name.lower() not in _HANDS:
        from geomlink.kinematics.assemblies import assembly

        return [(assembly(mechanism, _whole_number(name)), inputs)]
    # A sketch that is worked out from parameters favours no range of the input.
    wanted = inputs.deciding(mechanism) if name or mechanism.parameters else []
    if not (name or wanted):
        return [(mechanism, inputs)]
    from geomlink.analysis.hands import shared_out
    from geomlink.kinematics.branch import branch_of

    hand = _HANDS[name.lower()] if name else None
    runs = shared_out(mechanism, hand, wanted or [mechanism.sketch_input])
    if hand and not inputs.at and branch_of(runs[0][0]).change_points:
        note(f"It is {hand} only as far as a change point, where its assemblies meet.")
    if len(runs) == 1:
        return [(runs[0][0], inputs)]
    typed = split(inputs.at)
    return [(each, replace(inputs, at=typed[rows])) for each, rows in runs]


def _whole_number(name: str) -> int:
    try:
        return int(name)
    except ValueError:
        raise InputError(
            f"--assembly {name}: expected open, crossed or a whole number"
        ) from None
