"""Each kind of problem, with the module and the name of its class, which loads on first use."""

KINDS = {
    "beam": ("beams.beam", "Beam"),
    "frame": ("frames.frame", "Frame"),
    "section": ("sections.section", "Section"),
    "shaft": ("shafts.shaft", "Shaft"),
    "bar": ("shafts.bar", "Bar"),
    "column": ("stability.column", "Column"),
    "stress": ("strength.stress", "Stress"),
    "member_stress": ("strength.member_stress", "MemberStress"),
    "fatigue": ("strength.fatigue.problem", "Fatigue"),
    "fracture": ("strength.fracture.problem", "Fracture"),
    "reliability": ("strength.reliability.problem", "Reliability"),
    "springs": ("springs.springs", "Springs"),
    "impact": ("springs.impact", "Impact"),
    "two_mass": ("springs.two_mass", "TwoMass"),
}
