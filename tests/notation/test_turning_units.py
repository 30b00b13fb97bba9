"""Every unit that counts turns carries 2 pi, whatever its prefix or spelling."""

import math

import pint
import pytest

import symmech as sm

A_THOUSAND_TURNS_A_SECOND = [
    "1000 Hz", "1 kHz", "0.001 MHz", "1e6 mHz", "1e15 pHz", "1 kilohertz", "1000 hertz",
    "60 krpm", "1000 rps", "1000 rev/s", "1 kcycles/s", "1 turn/ms", "60000 revolutions/min",
]  # fmt: skip


def torque(speed, **values):
    drive = {"type": "torque", "at": "1 m", "power": "1 kW", "speed": speed}
    shaft = sm.Shaft(length="1 m", supports=[sm.Fixed(0)], loads=[drive], values=values)
    return shaft.solve().find("torque(0)").value


@pytest.mark.parametrize("speed", A_THOUSAND_TURNS_A_SECOND)
def test_as_a_value(speed):
    assert torque("N", N=speed) == pytest.approx(1 / math.tau)


def test_as_an_input():
    for speed in ("1 kHz", "0.001 MHz", "1 kilohertz", pint.Quantity(1, "kHz")):
        assert torque(speed) == pytest.approx(1 / math.tau)


def test_in_a_query_and_a_result():
    # Equal masses and springs have omega^2 = (3 - sqrt(5)) k / (2 m), here 2000^2.
    k = "8e6 / (3 - sqrt(5)) * (1 N/m)"
    solution = sm.TwoMass(m1="1 kg", m2="1 kg", k1=k, k2=k, v1="1 m/s").solve()
    assert solution.find("natural_frequency(1)").to("kHz") == pytest.approx(2 / math.tau)
    assert solution.find("natural_frequency(1) / (2 kHz)").value == pytest.approx(1 / math.tau)
