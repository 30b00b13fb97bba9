"""The fatigue problem in words."""

from __future__ import annotations

from symmech.core.steps import Sentence, joined, say
from symmech.core.worksheet import Worksheet
from symmech.notation import dimensions as dim
from symmech.strength.fatigue.loads import KEYS, Load
from symmech.strength.fatigue.model import FatigueModel


def description(model: FatigueModel, sheet: Worksheet) -> Sentence:
    words: Sentence = ()
    notch, shape = model.notch, model.shape
    if notch:
        sizes = (sheet.stated(size, dim.LENGTH) for size in notch.sizes)
        verb = "is" if notch.name in ("plate_hole", "cross_hole") else "has"
        words += say(f"The part {verb} {notch.words}. ", *sizes)
    is_plain = shape and shape.name in ("circle", "tube", "rectangle")
    if shape and is_plain and not (notch and notch.diameter is not None):
        sizes_named = [
            say(f"{key.replace('_', ' ')} {{}}", sheet.stated(size, dim.LENGTH))
            for key, size in shape.sizes.items()
        ]
        words += say(f"The section is a {shape.name} of {{}}. ", joined(sizes_named))
    for load in model.loads.values():
        words += say("The {}. ", _cycle(load, sheet))
    if sum(load.alternating != 0 for load in model.loads.values()) > 1:
        words += say("The loads are taken to peak together, at one point. ")
    return (*words[:-1], str(words[-1]).rstrip())


def _cycle(load: Load, sheet: Worksheet) -> Sentence:
    name = KEYS[load.key][2]
    mean, amplitude = (sheet.stated(part, load.dimension) for part in (load.mean, load.alternating))
    if load.alternating == 0:
        return say(f"{name} is steady at {{}}", mean)
    if load.extremes:
        high, low = (sheet.stated(part, load.dimension) for part in load.extremes)
        return say(f"{name} runs from {{}} to {{}}", low, high)
    if load.mean == 0:
        return say(f"{name} is fully reversed, with amplitude {{}}", amplitude)
    return say(f"{name} has mean {{}} and amplitude {{}}", mean, amplitude)
