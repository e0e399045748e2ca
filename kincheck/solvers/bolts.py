"""Tightening a bolt with a 60° thread and a full shank, in N, mm and MPa.

Valid in the elastic range, for equal friction in the thread and under the head.
Source: VDI 2230 part 1, checked against its table A1.
"""

import math


def torque_arm(pitch: float, pitch_diameter: float, head_diameter: float, friction: float) -> float:
    """Return torque ÷ preload: 0.16 P + 0.58 d₂ μ + μ D_Km / 2, with D_Km as `head_diameter`."""
    return 0.16 * pitch + friction * (0.58 * pitch_diameter + head_diameter / 2)


def friction_for(arm: float, pitch: float, pitch_diameter: float, head_diameter: float) -> float:
    """Return the friction at which `torque_arm` gives `arm`."""
    return max(arm - 0.16 * pitch, 0.0) / (0.58 * pitch_diameter + head_diameter / 2)


def tightening_stress(
    force: float, pitch: float, pitch_diameter: float, stress_diameter: float, friction: float
) -> float:
    """Return σ = F/Aₛ · √(1 + 3 [1.5 (d₂/dₛ) (P/(π d₂) + 1.155 μ)]²), tension with torsion."""
    lead = pitch / (math.pi * pitch_diameter)
    torsion = 1.5 * pitch_diameter / stress_diameter * (lead + 1.155 * friction)
    return force / (math.pi * stress_diameter**2 / 4) * math.sqrt(1 + 3 * torsion**2)


def scatter(tightening_factor: float) -> float:
    """Return the ± fraction s for α_A = greatest ÷ least preload = (1 + s)/(1 − s)."""
    return (tightening_factor - 1) / (tightening_factor + 1)


def crosswise_order(points: list[tuple[float, float, float]]) -> list[int]:
    """Return an order of tightening in which each bolt is far from those just done.

    Each next bolt is the one farthest from the last, so pairs stand opposite; ties go to the one
    farthest from all that are done. Source: Willoughby (2002), section 2.5.2.
    """
    order, left = [0], list(range(1, len(points)))

    def remoteness(index: int) -> tuple[float, float]:
        distances = [round(math.dist(points[index], points[done]), 6) for done in order]
        if len(order) % 2:
            return distances[-1], min(distances)
        return min(distances), distances[-1]

    while left:
        order.append(max(left, key=remoteness))
        left.remove(order[-1])
    return order
