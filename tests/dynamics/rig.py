"""Marches a mechanism with buoyancy alone for water, so that motions have exact solutions."""

import numpy as np
from scipy.linalg import block_diag

from weakscat.case import Body, Box, Case, Run, Water
from weakscat.dynamics import Mechanism
from weakscat.hulls import Hull
from weakscat.waves import incident_wave

DENSITY, GRAVITY = 1025.0, 9.81
SIZE = np.array([1.0, 2.0, 3.0])
DISPLACED = DENSITY * SIZE.prod()
CENTRE = np.array([0.0, 0.0, -20.0])


def box(name="box", **keys):
    return Body(name, Box(SIZE), **{"position": CENTRE} | keys)


class Rig:
    def __init__(self, *bodies, wave=None, added_mass=None, **run):
        self.case = Case(Water(50), wave, bodies, Run(duration=10, **run))
        self.hulls = [Hull(body) for body in bodies]
        self.wave = incident_wave(wave, self.case.water)
        self.mechanism = Mechanism(self.case, self.hulls, self.wave)
        self.added_mass = added_mass or (lambda state: (np.zeros(6), np.zeros((6, 6))))

    def accelerations(self, time, states):
        loads, added_masses = zip(*map(self.added_mass, states), strict=True)
        lifts = [np.array([0, 0, DENSITY * GRAVITY * hull.volume]) for hull in self.hulls]
        buoyancy = [
            np.r_[lift, np.cross(state.rotation @ hull.centroid, lift)]
            for hull, state, lift in zip(self.hulls, states, lifts, strict=True)
        ]
        mobility = self.mechanism.mobility(time, states, np.array(loads), block_diag(*added_masses))
        return mobility.under(np.array(buoyancy)).reshape(-1, 6)

    def rate(self, time, y):
        states = self.mechanism.states(time, y)
        return self.mechanism.coordinate_rates(y, states, self.accelerations(time, states).ravel())

    def sample(self, time=0.0, y=None):
        states = self.mechanism.states(
            time, self.mechanism.initial_coordinates() if y is None else y
        )
        channels = self.mechanism.channels(time, states, self.accelerations(time, states))
        return {name: channel.value for name, channel in channels.items()} | {
            "time": time,
            "position": np.array([state.position for state in states]),
            "rotation": np.array([state.rotation for state in states]),
        }

    def march(self, duration, steps):
        """Every channel against time, by classical Runge-Kutta."""
        y, step, samples = self.mechanism.initial_coordinates(), duration / steps, [self.sample()]
        for time in step * np.arange(steps):
            a = self.rate(time, y)
            b = self.rate(time + step / 2, y + step / 2 * a)
            c = self.rate(time + step / 2, y + step / 2 * b)
            d = self.rate(time + step, y + step * c)
            y = self.mechanism.normalised(y + step / 6 * (a + 2 * b + 2 * c + d), time + step)
            samples.append(self.sample(time + step, y))
        return {name: np.array([sample[name] for sample in samples]) for name in samples[0]}


def box_inertia(mass):
    return mass / 12 * np.diag((SIZE**2).sum() - SIZE**2)


def energy(run, mass, center_of_mass=(0, 0, 0), pivot=None, body=0):
    """Kinetic and potential energy of a box, from the motion of its centre of mass."""
    pivot = np.array(center_of_mass if pivot is None else pivot)
    rotation, velocity = run["rotation"][:, body], run["velocity"][:, body]
    arm = rotation @ (np.array(center_of_mass) - pivot)
    speed = velocity[:, :3] + np.cross(velocity[:, 3:], arm)
    spin = np.einsum("tji,tj->ti", rotation, velocity[:, 3:])
    kinetic = mass * (speed**2).sum(1) / 2 + (spin @ box_inertia(mass) * spin).sum(1) / 2
    height = run["displacement"][:, body, 2]
    centroid = height - (rotation @ pivot)[:, 2]
    return kinetic + GRAVITY * (mass * (height + arm[:, 2]) - DISPLACED * centroid)
