# Written by `python -m tools.stubs`.
from abc import ABCMeta
from os import PathLike

from sympy import Expr

from symmech.core.parts import Value
from symmech.beams.beam import Beam as _Beam
from symmech.checking.outcome import Check as Check
from symmech.core.parts import Couple as Couple
from symmech.core.parts import Distributed as Distributed
from symmech.core.parts import Fixed as Fixed
from symmech.core.parts import Force as Force
from symmech.core.parts import Guided as Guided
from symmech.core.parts import Pin as Pin
from symmech.core.parts import Roller as Roller
from symmech.core.parts import RotationalSpring as RotationalSpring
from symmech.core.parts import Segment as Segment
from symmech.core.parts import Spring as Spring
from symmech.core.parts import Torque as Torque
from symmech.core.problem import Problem as _Problem
from symmech.core.requests import Claim as Claim
from symmech.core.requests import Size as Size
from symmech.core.steps import Step as Step
from symmech.errors import InputError as InputError
from symmech.errors import MechanismError as MechanismError
from symmech.errors import NoClosedFormError as NoClosedFormError
from symmech.errors import OpenOrderError as OpenOrderError
from symmech.errors import SymmechError as SymmechError
from symmech.frames.frame import Frame as _Frame
from symmech.frames.members import Arc as Arc
from symmech.frames.members import Link as Link
from symmech.frames.members import Straight as Straight
from symmech.public.document import Document as Document
from symmech.public.result import Result as Result
from symmech.public.solution import Derivation as Derivation
from symmech.public.solution import Solution as Solution
from symmech.sections.section import Section as _Section
from symmech.shafts.bar import Bar as _Bar
from symmech.shafts.shaft import Shaft as _Shaft
from symmech.springs.impact import Impact as _Impact
from symmech.springs.springs import Springs as _Springs
from symmech.springs.two_mass import TwoMass as _TwoMass
from symmech.stability.column import Column as _Column
from symmech.strength.fatigue.problem import Fatigue as _Fatigue
from symmech.strength.fracture.problem import Fracture as _Fracture
from symmech.strength.member_stress import MemberStress as _MemberStress
from symmech.strength.reliability.problem import Reliability as _Reliability
from symmech.strength.stress import Stress as _Stress

__version__: str
_Value = Expr | str | float

class Problem(_Problem, metaclass=ABCMeta):
    def solve(self, method: str | None = None) -> Solution: ...

def load(source: str | PathLike[str]) -> Problem:
    """The problem in a TOML file, or the bundled derivation of that name."""
def loads(text: str) -> Problem:
    """The problem that this TOML text describes."""

class _BarSolution(Solution):
    @property
    def strain_energy(self) -> Expr:
        """The energy stored in the member, and in its springs and foundation."""
    def reaction(self, at: _Value) -> Expr:
        """The force that the support at this position exerts, positive along +x."""
    def axial_force(self, x: _Value, part: int = ...) -> Expr:
        """The internal force, positive in tension; or the share of one part in parallel."""
    def displacement(self, x: _Value) -> Expr:
        """The displacement, positive along +x."""
    def strain(self, x: _Value) -> Expr:
        """The extension per unit length."""
    def stress(self, x: _Value, part: int = ...) -> Expr:
        """The normal stress, positive in tension."""
    @property
    def max_stress(self) -> Expr:
        """The signed stress of greatest magnitude."""
    @property
    def max_stress_at(self) -> Expr:
        """Where the stress is greatest."""
    @property
    def max_axial_force(self) -> Expr:
        """The signed axial force of greatest magnitude."""
    @property
    def max_axial_force_at(self) -> Expr:
        """Where the axial force is greatest; the leftmost of equal peaks."""
    @property
    def max_displacement(self) -> Expr:
        """The signed displacement of greatest magnitude."""
    @property
    def max_displacement_at(self) -> Expr:
        """Where the displacement is greatest."""
    def spring_rate(self, at: _Value) -> Expr:
        """The force at a point that moves it by one unit."""

class Bar(_Bar, Problem):
    def solve(self, method: str | None = None) -> _BarSolution: ...

class _BeamSolution(Solution):
    @property
    def strain_energy(self) -> Expr:
        """The energy stored in the member, and in its springs and foundation."""
    def reaction(self, at: _Value) -> Expr:
        """The force that the support at this position exerts, positive upward."""
    def reaction_moment(self, at: _Value) -> Expr:
        """The couple that the support at this position exerts, positive anticlockwise."""
    def shear(self, x: _Value) -> Expr:
        """The shear force, V = M'."""
    def moment(self, x: _Value) -> Expr:
        """The bending moment, positive sagging."""
    def slope(self, x: _Value) -> Expr:
        """dy/dx, positive anticlockwise."""
    def rotation(self, x: _Value) -> Expr:
        """The rotation of the cross-section: the slope, less the shear strain."""
    def deflection(self, x: _Value) -> Expr:
        """The deflection, positive upward."""
    @property
    def max_deflection(self) -> Expr:
        """The signed deflection of greatest magnitude."""
    @property
    def max_deflection_at(self) -> Expr:
        """Where the deflection is greatest; the leftmost of equal peaks."""
    @property
    def max_slope(self) -> Expr:
        """The signed slope of greatest magnitude."""
    @property
    def max_slope_at(self) -> Expr:
        """Where the slope is greatest."""
    @property
    def max_moment(self) -> Expr:
        """The signed bending moment of greatest magnitude."""
    @property
    def max_moment_at(self) -> Expr:
        """Where the bending moment is greatest."""
    @property
    def max_shear(self) -> Expr:
        """The signed shear force of greatest magnitude."""
    @property
    def max_shear_at(self) -> Expr:
        """Where the shear force is greatest."""
    @property
    def max_bending_stress(self) -> Expr:
        """The magnitude of the greatest bending stress. It needs a section."""
    @property
    def max_bending_stress_at(self) -> Expr:
        """Where the bending stress is greatest."""
    def contraflexure(self, n: int = ...) -> Expr:
        """The n-th point from the left at which the bending moment changes sign."""
    def spring_rate(self, at: _Value) -> Expr:
        """The force at a point that deflects it by one unit."""

class Beam(_Beam, Problem):
    def solve(self, method: str | None = None) -> _BeamSolution: ...

class _ColumnSolution(Solution):
    @property
    def characteristic_equation(self) -> Expr:
        """What vanishes at each buckling load, in u = l sqrt(P / EI)."""
    @property
    def theoretical_end_constant(self) -> Expr:
        """C in P = C pi^2 EI / l^2, from the lowest root of the characteristic equation."""
    @property
    def conservative_end_constant(self) -> Expr:
        """The design value that takes no credit for fixing an end of a braced column."""
    @property
    def recommended_end_constant(self) -> Expr:
        """The design value for a well-known load and a generous factor of safety."""
    @property
    def end_constant(self) -> Expr:
        """The C in use: the theoretical one, unless the problem names another."""
    @property
    def euler_load(self) -> Expr:
        """The elastic buckling load, C pi^2 EI / l^2."""
    def buckling_load(self, n: int) -> Expr:
        """The n-th elastic buckling load, from the lowest; a double root counts twice."""
    @property
    def effective_length(self) -> Expr:
        """The length of the pinned column that buckles at the same load: l / sqrt(C)."""
    def mode(self, x: _Value, n: int = ...) -> Expr:
        """The shape of the n-th mode. Its amplitude is arbitrary."""
    @property
    def radius_of_gyration(self) -> Expr:
        """k = sqrt(I / A), about the axis of buckling."""
    @property
    def slenderness(self) -> Expr:
        """l / k, with the column's actual length."""
    @property
    def transition_slenderness(self) -> Expr:
        """The l / k at which Johnson's parabola touches Euler's curve."""
    @property
    def johnson_load(self) -> Expr:
        """The load on Johnson's parabola, which applies up to the transition slenderness."""
    @property
    def critical_load(self) -> Expr:
        """Euler's load; or, given a strength, Johnson's where the column is too short for that."""
    @property
    def critical_stress(self) -> Expr:
        """The critical load over the area."""
    @property
    def safety_factor(self) -> Expr:
        """The load at failure over the load: at buckling, or at first yield if that is sooner."""
    def deflection(self, x: _Value) -> Expr:
        """Under the eccentric load, positive the way that the column bows."""
    @property
    def max_deflection(self) -> Expr:
        """The greatest bow under the eccentric load."""
    @property
    def max_moment(self) -> Expr:
        """EI y'' where it is greatest: negative between pins, and positive at a fixed base."""
    @property
    def eccentricity_ratio(self) -> Expr:
        """e c / k^2."""
    @property
    def max_stress(self) -> Expr:
        """The greatest compressive stress, by the secant formula."""
    @property
    def secant_load(self) -> Expr:
        """The eccentric load at which the greatest stress reaches the strength."""
    @property
    def strut_stress(self) -> Expr:
        """The greatest compressive stress in a strut too short to bow."""
    @property
    def strut_slenderness(self) -> Expr:
        """The l / k up to which a strut is short: it bows by 1% of the eccentricity there."""

class Column(_Column, Problem):
    def solve(self, method: str | None = None) -> _ColumnSolution: ...

class _FatigueSolution(Solution):
    def mean_stress(self, load: str = ...) -> Expr:
        """The nominal mean stress, positive in tension."""
    def alternating_stress(self, load: str = ...) -> Expr:
        """The nominal amplitude: half the range."""
    def max_stress(self, load: str = ...) -> Expr:
        """The greatest nominal stress of the cycle."""
    def min_stress(self, load: str = ...) -> Expr:
        """The least nominal stress of the cycle."""
    def stress_ratio(self, load: str = ...) -> Expr:
        """R, the least stress over the greatest: -1 when fully reversed."""
    def stress_concentration(self, load: str = ...) -> Expr:
        """Kt: the elastic peak stress over the nominal stress."""
    def notch_factor(self, load: str = ...) -> Expr:
        """Kf: the endurance limit without the notch over that with it."""
    def notch_sensitivity(self, load: str = ...) -> Expr:
        """q: the share of Kt - 1 that acts in fatigue."""
    def peak_stress(self, load: str = ...) -> Expr:
        """The magnitude of the greatest elastic stress at the notch, from this load alone."""
    def endurance_limit(self, load: str = ...) -> Expr:
        """The endurance limit with every factor but the notch's."""
    def equivalent_stress(self, criterion: str) -> Expr:
        """The steady tension that is as severe as the axial and bending cycles together."""
    def equivalent_shear_stress(self, criterion: str) -> Expr:
        """The steady shear stress that is as severe as the torsional cycle."""
    def safety_factor(self, criterion: str) -> Expr:
        """The factor on all loads: goodman, soderberg, gerber, asme_elliptic or yield."""

class Fatigue(_Fatigue, Problem):
    def solve(self, method: str | None = None) -> _FatigueSolution: ...

class _FractureSolution(Solution):
    @property
    def stress_intensity(self) -> Expr:
        """K_I. It is zero under compression, which closes the crack."""
    @property
    def critical_stress(self) -> Expr:
        """The stress at which K_I reaches the toughness."""
    @property
    def failure_stress(self) -> Expr:
        """The lesser of the critical stress and the yield strength."""
    def safety_factor(self, against: str = ...) -> Expr:
        """The factor of safety against fracture or yield; with neither named, the lesser."""
    @property
    def critical_crack_size(self) -> Expr:
        """The crack size at which K_I reaches the toughness, under the same stress."""
    @property
    def transition_crack_size(self) -> Expr:
        """With a smaller crack the part yields first, and with a larger one it fractures."""
    def sigma_x(self, r: _Value = ..., theta: _Value = ...) -> Expr:
        """The stress along the crack, at a distance r from the tip and an angle theta."""
    def sigma_y(self, r: _Value = ..., theta: _Value = ...) -> Expr:
        """The normal stress across the crack, near its tip."""
    def sigma_z(self, r: _Value = ..., theta: _Value = ...) -> Expr:
        """The normal stress through the thickness, near the tip."""
    def tau_xy(self, r: _Value = ..., theta: _Value = ...) -> Expr:
        """The shear stress in the plane."""
    def plastic_zone(self, theta: _Value = ...) -> Expr:
        """The distance at which the elastic field meets von Mises' condition: a first estimate."""

class Fracture(_Fracture, Problem):
    def solve(self, method: str | None = None) -> _FractureSolution: ...

class _FrameSolution(Solution):
    def displacement(self, node: str, direction: str) -> Expr:
        """How far a node moves along a direction."""
    def rotation(self, node: str, axis: str = ...) -> Expr:
        """How far a node turns, anticlockwise about an axis."""
    def end_rotation(self, node: str, other: str, axis: str = ...) -> Expr:
        """The rotation at a hinge of the member that runs from there to the other node."""
    def relative_displacement(self, node: str, other: str, direction: str = ...) -> Expr:
        """How far two nodes move apart; along a direction, the second's less the first's."""
    def relative_rotation(self, node: str, other: str, axis: str = ...) -> Expr:
        """The second node's rotation, less the first's."""
    def displacement_share(self, node: str, direction: str, part: str, within: str = ...) -> Expr:
        """A displacement's part from an effect, a member, or an effect in a member."""
    def rotation_share(self, node: str, axis: str, part: str, within: str = ...) -> Expr:
        """A rotation's part from an effect, a member, or an effect in a member."""
    def flexibility(self, node: str, direction: str, load_node: str = ..., load_direction: str = ...) -> Expr:
        """The movement under a lone unit load, by default at the same node and in the same way."""
    def spring_rate(self, node: str, direction: str) -> Expr:
        """The lone load at a node that moves it by one unit; rx, ry and rz name rotations."""
    @property
    def strain_energy(self) -> Expr:
        """The energy stored by the effects that are counted, and in the springs."""
    def energy_share(self, part: str, within: str = ...) -> Expr:
        """The strain energy of an effect, a member, or an effect in a member."""
    def reaction(self, node: str, direction: str) -> Expr:
        """The force that the support at a node exerts, along a direction."""
    def reaction_moment(self, node: str, axis: str = ...) -> Expr:
        """The couple that the support at a node exerts, anticlockwise about an axis."""
    def axial_force(self, node: str, other: str, x: _Value = ...) -> Expr:
        """The tension in the member between two nodes, at a distance x along it from the first."""
    def shear(self, node: str, other: str, x: _Value = ...) -> Expr:
        """The shear force, V = M'."""
    def moment(self, node: str, other: str, x: _Value = ...) -> Expr:
        """The bending moment; positive if it stretches the right side, walking from `node`."""
    def torque(self, node: str, other: str, x: _Value = ...) -> Expr:
        """The torque; positive if its vector points out of the cut face."""
    def lateral_shear(self, node: str, other: str, x: _Value = ...) -> Expr:
        """The shear force out of the member's plane."""
    def lateral_moment(self, node: str, other: str, x: _Value = ...) -> Expr:
        """The moment that bends a member out of its plane; positive if it stretches the -z side."""

class Frame(_Frame, Problem):
    def solve(self, method: str | None = None) -> _FrameSolution: ...

class _ImpactSolution(Solution):
    @property
    def spring_rate(self) -> Expr:
        """The rate of the linear spring that is struck."""
    @property
    def static_deflection(self) -> Expr:
        """The deflection under the same weight at rest."""
    @property
    def max_deflection(self) -> Expr:
        """The spring's greatest deflection, in the direction of the blow."""
    @property
    def max_force(self) -> Expr:
        """The greatest force between the weight and the spring."""
    @property
    def impact_factor(self) -> Expr:
        """The greatest force over the weight."""
    def force(self, n: int) -> Expr:
        """The greatest force in spring n."""
    @property
    def max_stress(self) -> Expr:
        """The size of the greatest stress that the blow causes in a beam, a bar or a shaft."""
    @property
    def natural_frequency(self) -> Expr:
        """The frequency of the weight on the spring, in radians per unit time."""
    @property
    def amplitude(self) -> Expr:
        """The amplitude of the oscillation about the static deflection."""
    @property
    def phase(self) -> Expr:
        """The angle omega t from contact to the greatest deflection."""
    @property
    def time_to_peak(self) -> Expr:
        """The time from contact to the greatest deflection."""
    @property
    def contact_speed(self) -> Expr:
        """The speed at which the weight meets the spring."""
    def fall(self, t: _Value) -> Expr:
        """The distance fallen at a time after release, up to contact."""
    def displacement(self, t: _Value) -> Expr:
        """The distance below the point of release at a time after contact, until the rebound."""

class Impact(_Impact, Problem):
    def solve(self, method: str | None = None) -> _ImpactSolution: ...

class _MemberStressSolution(Solution):
    @property
    def least_safety_factor(self) -> Expr:
        """The least factor of safety of the theories that suit the material, side by side."""
    def shear_strength(self, theory: str = ...) -> Expr:
        """The strength in pure shear that the theory predicts."""
    def limiting_value(self, theory: str) -> Expr:
        """The value that the theory's limiting quantity has at failure in the tension test."""
    @property
    def area(self) -> Expr:
        """The area of the section."""
    @property
    def I_x(self) -> Expr:
        """The integral of y^2 over the section, from the centroid."""
    @property
    def I_y(self) -> Expr:
        """The integral of x^2 over the section, from the centroid."""
    def fibre_distance(self, side: str) -> Expr:
        """From the centroid to the last fibre at the top, bottom, left or right."""
    def normal_stress(self, x: _Value, y: _Value) -> Expr:
        """At a point measured from the centroid; tension positive."""
    def fibre_stress(self, point: str) -> Expr:
        """The normal stress at the top, bottom, left, right, centre, inner or outer fibre."""
    @property
    def max_normal_stress(self) -> Expr:
        """The greatest normal stress on the section; negative if all of it is compressed."""
    @property
    def min_normal_stress(self) -> Expr:
        """The least normal stress on the section: the greatest compression, as a negative."""
    @property
    def direct_stress(self) -> Expr:
        """The axial force over the area."""
    @property
    def max_bending_stress(self) -> Expr:
        """The magnitude of the greatest normal stress that the moments alone cause."""
    def neutral_axis(self, x: _Value = ...) -> Expr:
        """The height above the centroid at which the normal stress is zero."""
    @property
    def neutral_axis_angle(self) -> Expr:
        """The slope of the neutral axis, anticlockwise from x."""
    def kern(self, side: str) -> Expr:
        """How far toward this side an axial force may move, with stress of one sign throughout."""
    def kern_radius(self, theta: _Value) -> Expr:
        """The same, in the direction at this angle, anticlockwise from x."""
    @property
    def centroid_radius(self) -> Expr:
        """From the centre of curvature to the centroid."""
    @property
    def neutral_radius(self) -> Expr:
        """From the centre of curvature to the neutral axis of pure bending."""
    @property
    def neutral_offset(self) -> Expr:
        """e: the centroid's radius less the neutral radius."""
    @property
    def max_torsion_stress(self) -> Expr:
        """The magnitude of the greatest shear stress that the torque alone causes."""
    @property
    def max_transverse_shear_stress(self) -> Expr:
        """The magnitude of the greatest shear stress that the shear forces alone cause."""
    def shear_stress(self, point: str = ...) -> Expr:
        """The magnitude of the shear stress on the section itself."""
    def principal(self, n: int, point: str = ...) -> Expr:
        """The n-th principal stress, in descending order."""
    def max_shear_stress(self, point: str = ...) -> Expr:
        """The greatest shear stress on any plane."""
    def von_mises_stress(self, point: str = ...) -> Expr:
        """The uniaxial tension that stores the same energy of distortion."""
    def equivalent_stress(self, theory: str = ..., point: str = ...) -> Expr:
        """The uniaxial tension that the theory holds to be as severe."""
    def safety_factor(self, theory: str = ..., point: str = ...) -> Expr:
        """The factor on all the loads that brings failure."""
    def stress_at(self, point: Value = None, **keys: Value) -> Stress: ...

class MemberStress(_MemberStress, Problem):
    def solve(self, method: str | None = None) -> _MemberStressSolution: ...

class _ReliabilitySolution(Solution):
    @property
    def reliability(self) -> Expr:
        """R: the chance that the strength exceeds the stress."""
    @property
    def failure_probability(self) -> Expr:
        """1 - R, which keeps its digits where R is nearly 1."""
    @property
    def reliability_index(self) -> Expr:
        """beta, or -z, such that R = Phi(beta)."""
    @property
    def safety_factor(self) -> Expr:
        """The mean strength over the mean stress."""
    def design_factor(self, R: _Value) -> Expr:
        """The `safety_factor` that gives reliability R, with each scatter in proportion."""
    def Phi(self, z: _Value) -> Expr:
        """The standard normal distribution function, as in design_factor(1 - Phi(z))."""
    def mean(self, variable: str) -> Expr:
        """The mean of the strength or the stress."""
    def sd(self, variable: str) -> Expr:
        """The standard deviation of the strength or the stress."""
    def cov(self, variable: str) -> Expr:
        """The coefficient of variation, sd / mean, of the strength or the stress."""
    @property
    def quotient_mean(self) -> Expr:
        """The mean of strength over stress, for a lognormal pair."""
    @property
    def quotient_cov(self) -> Expr:
        """The coefficient of variation of strength over stress, for a lognormal pair."""

class Reliability(_Reliability, Problem):
    def solve(self, method: str | None = None) -> _ReliabilitySolution: ...

class _SectionSolution(Solution):
    @property
    def torsion_constant(self) -> Expr:
        """J, in T = G J theta. It is the polar second moment only for a circle or a tube."""
    @property
    def torsion_constant_error(self) -> Expr:
        """The estimated relative error of a numerical J; zero for a closed form."""
    @property
    def twist_rate(self) -> Expr:
        """The angle of twist per unit length."""
    @property
    def torque(self) -> Expr:
        """The torque, anticlockwise."""
    @property
    def max_torsion_stress(self) -> Expr:
        """The greatest shear stress. It is infinite at a sharp re-entrant corner."""
    def max_torsion_stress_at(self, axis: str) -> Expr:
        """The x or y of a point at which the shear stress is greatest."""
    @property
    def stress_function(self) -> Expr:
        """Prandtl's phi, which is zero on the outer edge."""
    @property
    def tau_zx(self) -> Expr:
        """The torsional shear stress along x."""
    @property
    def tau_zy(self) -> Expr:
        """The torsional shear stress along y."""
    @property
    def torsion_stress(self) -> Expr:
        """The resultant torsional shear stress."""
    @property
    def k1(self) -> Expr:
        """J / (b t^3) for a rectangle with long side b: this one, or one of the given ratio."""
    @property
    def k2(self) -> Expr:
        """T / (b t^2) over the greatest stress, for the same rectangle."""
    def cell_flow(self, n: int = ...) -> Expr:
        """The anticlockwise shear flow round the n-th cell from the left."""
    def cell_area(self, n: int = ...) -> Expr:
        """The area within the centre lines of the n-th cell from the left."""
    def wall_flow(self, start: str, end: str, n: int = ...) -> Expr:
        """The shear flow from one node towards the next; in the n-th wall, if several join them."""
    def wall_stress(self, start: str, end: str, n: int = ...) -> Expr:
        """The greatest shear stress in the wall between two nodes."""
    @property
    def area(self) -> Expr:
        """The area of the material."""
    @property
    def centroid_x(self) -> Expr:
        """The centroid's x, in the shape's own coordinates."""
    @property
    def centroid_y(self) -> Expr:
        """The centroid's y, in the shape's own coordinates."""
    @property
    def I_x(self) -> Expr:
        """The integral of y^2 dA, about the centroid."""
    @property
    def I_y(self) -> Expr:
        """The integral of x^2 dA, about the centroid."""
    @property
    def I_xy(self) -> Expr:
        """The integral of x y dA, about the centroid."""
    def fibre_distance(self, side: str) -> Expr:
        """The distance from the centroid to the top, bottom, left or right of the section."""
    @property
    def polar_moment(self) -> Expr:
        """I_x + I_y. It is the torsion constant only for a circle or a tube."""
    def principal_moment(self, n: int) -> Expr:
        """The greatest (1) or least (2) second moment about an axis through the centroid."""
    @property
    def principal_angle(self) -> Expr:
        """The angle from x to the axis of the greatest second moment, from -90 to 90 deg."""
    def section_modulus(self, side: str) -> Expr:
        """I / c for the top, bottom, left or right fibre."""
    @property
    def section_modulus_x(self) -> Expr:
        """I_x / c for the farther of the top and bottom fibres."""
    @property
    def section_modulus_y(self) -> Expr:
        """I_y / c for the farther of the left and right fibres."""
    @property
    def radius_of_gyration_x(self) -> Expr:
        """sqrt(I_x / A)."""
    @property
    def radius_of_gyration_y(self) -> Expr:
        """sqrt(I_y / A)."""
    @property
    def least_radius_of_gyration(self) -> Expr:
        """sqrt(I / A) about the weaker principal axis."""
    def width(self, y: _Value, side: str = ...) -> Expr:
        """The width of material at a height; at a step, just "above" it or just "below"."""
    def first_moment(self, y: _Value) -> Expr:
        """Q: the first moment, about the neutral axis, of the area above a height."""
    def transverse_shear_stress(self, y: _Value, side: str = ...) -> Expr:
        """V Q / (I b) at a height; at a step in width, just "above" it or just "below"."""
    @property
    def max_transverse_shear_stress(self) -> Expr:
        """The greatest magnitude of V Q / (I b)."""
    @property
    def max_transverse_shear_stress_at(self) -> Expr:
        """The height of that greatest stress above the centroid, which is not always zero."""
    @property
    def shear_factor(self) -> Expr:
        """C, in the strain energy C V^2 / (2 G A) of a unit length."""
    def neutral_radius(self, inner_radius: _Value) -> Expr:
        """The radius at which pure bending causes no stress."""
    def centroid_radius(self, inner_radius: _Value) -> Expr:
        """The radius of the centroid."""
    def neutral_offset(self, inner_radius: _Value) -> Expr:
        """e: how far the neutral axis lies inside the centroid."""

class Section(_Section, Problem):
    def solve(self, method: str | None = None) -> _SectionSolution: ...

class _ShaftSolution(Solution):
    @property
    def strain_energy(self) -> Expr:
        """The energy stored in the member, and in its springs and foundation."""
    def reaction(self, at: _Value) -> Expr:
        """The torque that the support at this position exerts, positive along +x."""
    def torque(self, x: _Value, part: int = ...) -> Expr:
        """The internal torque, GJ times the rate of twist; or the share of one part in parallel."""
    def twist(self, x: _Value) -> Expr:
        """The angle through which the section turns, positive along +x."""
    def twist_rate(self, x: _Value) -> Expr:
        """The twist per unit length."""
    def shear_stress(self, x: _Value, part: int = ...) -> Expr:
        """The greatest shear stress in the section, with the sign of the torque."""
    @property
    def max_shear_stress(self) -> Expr:
        """The greatest magnitude of shear stress anywhere."""
    @property
    def max_shear_stress_at(self) -> Expr:
        """Where the shear stress is greatest."""
    @property
    def max_torque(self) -> Expr:
        """The signed torque of greatest magnitude."""
    @property
    def max_torque_at(self) -> Expr:
        """Where the torque is greatest; the leftmost of equal peaks."""
    @property
    def max_twist(self) -> Expr:
        """The signed twist of greatest magnitude."""
    @property
    def max_twist_at(self) -> Expr:
        """Where the twist is greatest."""
    def spring_rate(self, at: _Value) -> Expr:
        """The torque at a point that turns it through one radian."""

class Shaft(_Shaft, Problem):
    def solve(self, method: str | None = None) -> _ShaftSolution: ...

class _SpringsSolution(Solution):
    def spring_rate(self, y: _Value = ...) -> Expr:
        """The rate dF/dy of the whole: at the deflection y, or else under the load."""
    def load_at(self, y: _Value) -> Expr:
        """The load that gives the whole this deflection."""
    def deflection(self, n: int = ...) -> Expr:
        """The deflection of the whole under the load, or of spring n."""
    def force(self, n: int) -> Expr:
        """The force, or torque, in spring n."""
    def share(self, n: int) -> Expr:
        """The fraction of the load that spring n carries."""
    @property
    def strain_energy(self) -> Expr:
        """The work that the load has done."""

class Springs(_Springs, Problem):
    def solve(self, method: str | None = None) -> _SpringsSolution: ...

class _StressSolution(Solution):
    @property
    def least_safety_factor(self) -> Expr:
        """The least factor of safety of the theories that suit the material, side by side."""
    def shear_strength(self, theory: str = ...) -> Expr:
        """The strength in pure shear that the theory predicts."""
    def limiting_value(self, theory: str) -> Expr:
        """The value that the theory's limiting quantity has at failure in the tension test."""
    def principal(self, n: int) -> Expr:
        """The n-th principal stress, in descending order. The zero of plane stress counts."""
    @property
    def max_shear_stress(self) -> Expr:
        """The greatest shear stress on any plane."""
    @property
    def von_mises_stress(self) -> Expr:
        """The uniaxial tension that stores the same energy of distortion."""
    def equivalent_stress(self, theory: str = ...) -> Expr:
        """The uniaxial tension that the theory holds to be as severe."""
    def safety_factor(self, theory: str = ...) -> Expr:
        """The factor on all the stresses that brings failure; infinite if none does."""
    def in_plane_principal(self, n: int) -> Expr:
        """The greater (1) or lesser (2) of the two principal stresses in the plane."""
    @property
    def max_in_plane_shear_stress(self) -> Expr:
        """The radius of Mohr's circle for the plane. A plane at 45 degrees to it may have more."""
    @property
    def principal_angle(self) -> Expr:
        """Anticlockwise from x to the greater principal stress in the plane."""
    @property
    def max_shear_angle(self) -> Expr:
        """Anticlockwise from x to the normal of the face where shear_stress is greatest."""
    def principal_direction(self, n: int, axis: str) -> Expr:
        """The cosine between the n-th principal direction and the axis x, y or z."""
    def normal_stress(self, theta: _Value) -> Expr:
        """On the face whose normal lies at this angle, anticlockwise from x."""
    def shear_stress(self, theta: _Value) -> Expr:
        """On that face, in the plane: tau_xy in axes turned through the angle."""
    def plane_normal_stress(self, l: _Value, m: _Value, n: _Value) -> Expr:
        """On the plane whose normal has these components, of any length."""
    def plane_shear_stress(self, l: _Value, m: _Value, n: _Value) -> Expr:
        """The size of the shear stress on that plane."""
    def invariant(self, n: int) -> Expr:
        """The trace (1), the sum of the principal minors (2) or the determinant (3)."""
    @property
    def octahedral_normal_stress(self) -> Expr:
        """The mean of the principal stresses: the hydrostatic stress."""
    @property
    def octahedral_shear_stress(self) -> Expr:
        """On the planes that are equally inclined to the principal axes."""
    def principal_strain(self, n: int) -> Expr:
        """The strain along the n-th principal direction, by Hooke's law."""
    @property
    def strain_energy_density(self) -> Expr:
        """The strain energy per unit volume."""
    @property
    def volumetric_energy_density(self) -> Expr:
        """The part of it that goes with the change of volume."""
    @property
    def distortion_energy_density(self) -> Expr:
        """The part of it that goes with the change of shape."""

class Stress(_Stress, Problem):
    def solve(self, method: str | None = None) -> _StressSolution: ...

class _TwoMassSolution(Solution):
    def equation_of_motion(self, n: int) -> Expr:
        """What is zero for mass n, in the positions x1, x2 and the accelerations x1'', x2''."""
    @property
    def frequency_equation(self) -> Expr:
        """What vanishes when omega is a natural frequency."""
    def natural_frequency(self, n: int) -> Expr:
        """The lower (1) or the higher (2) frequency, in radians per unit time."""
    def mode_ratio(self, n: int) -> Expr:
        """The second mass's amplitude over the first's, in mode n."""
    def displacement(self, n: int, t: _Value) -> Expr:
        """The displacement of mass n, toward the wall."""
    def force(self, n: int, t: _Value) -> Expr:
        """The compression in spring n."""

class TwoMass(_TwoMass, Problem):
    def solve(self, method: str | None = None) -> _TwoMassSolution: ...
