"""Each statistic as its formula is printed: slow, and independent of the package's code."""

from itertools import combinations, pairwise, permutations

import numpy as np
from scipy import integrate, optimize, special

LITERAL = {}


def literal(function):
    LITERAL[function.__name__] = function
    return function


class Sample:
    def __init__(self, x):
        self.n = len(x)
        self.y = np.sort(x) / np.mean(x)
        self.j = np.arange(1, self.n + 1)
        self.u = -np.expm1(-self.y)
        self.before = np.r_[0, self.y[:-1]]
        self.d = (self.n - self.j + 1) * (self.y - self.before)

    def at(self, i):
        return self.y[np.clip(i, 1, self.n) - 1]

    def psi(self, t):
        return np.mean(np.exp(-t * self.y))


def integral(f, cuts):
    return sum(
        integrate.quad(f, a, b, epsabs=1e-16, epsrel=1e-10, limit=400, full_output=True)[0]
        for a, b in pairwise(cuts)
        if b > a
    )


def half_line(f):
    return integral(f, [0, 0.01, 0.1, 1, 10, 100, 1000, np.inf])


def kde(points, bandwidth):
    z = (points[:, None] - points) / bandwidth
    return np.exp(-z * z / 2).mean(axis=1) / (bandwidth * np.sqrt(2 * np.pi))


@literal
def ks(s):
    return max(np.max(s.j / s.n - s.u), np.max(s.u - (s.j - 1) / s.n))


@literal
def cvm(s):
    return 1 / (12 * s.n) + np.sum((s.u - (2 * s.j - 1) / (2 * s.n)) ** 2)


@literal
def ad(s):
    return -s.n - np.sum((2 * s.j - 1) * (np.log(s.u) - s.y[::-1])) / s.n


@literal
def zk(s):
    n, j = s.n, s.j
    return np.max((j - 0.5) * np.log((j - 0.5) / (n * s.u)) + (n - j + 0.5) * (np.log((n - j + 0.5) / n) + s.y))


@literal
def za(s):
    return -np.sum(np.log(s.u) / (s.n - s.j + 0.5) - s.y / (s.j - 0.5))


@literal
def zc(s):
    return np.sum((-s.y - np.log(s.u) - np.log((s.n - 0.5) / (s.j - 0.75) - 1)) ** 2)


@literal
def madukaife(s):
    return np.sum((s.y + np.log((s.n - s.j + 0.5) / s.n)) ** 2)


@literal
def baringhaus_henze(s, g):
    return s.n * half_line(lambda t: ((1 + t) * np.mean(-s.y * np.exp(-t * s.y)) + s.psi(t)) ** 2 * np.exp(-g * t))


@literal
def henze_meintanis(s, g):
    return s.n * half_line(lambda t: ((1 + t) * s.psi(t) - 1) ** 2 * np.exp(-g * t))


@literal
def henze(s, g):
    return s.n * half_line(lambda t: (s.psi(t) - 1 / (1 + t)) ** 2 * np.exp(-g * t))


@literal
def epps_pulley(s):
    return np.sqrt(48 * s.n) * (s.psi(1) - 0.5)


def _pw(s, g, w):
    def k(x, y):  # in terms of y = −log(1 − u)
        c = -g * np.log(w(x) * w(y))
        return c / ((x - y) ** 2 + c * c)

    cross = [integral(lambda v, y=y: k(y, v) * np.exp(-v), sorted([0, np.log(2), y, y + 40])) for y in s.y]
    return 2 * np.sum(k(s.y[:, None], s.y)) / s.n**2 - 4 * np.mean(cross)


@literal
def pw1(s, g):
    return _pw(s, g, lambda y: -np.expm1(-y) * np.exp(-y))


@literal
def pw2(s, g):
    return _pw(s, g, lambda y: (0.5 - np.exp(-y)) ** 2)


@literal
def mrl_ks(s):
    gaps = [np.minimum(s.y, t).mean() - below.mean() for t in s.y for below in (s.y <= t, s.y < t)]
    return np.sqrt(s.n) * np.max(np.abs(gaps))


@literal
def mrl_cvm(s):
    return s.n * integral(lambda t: (np.minimum(s.y, t).mean() - np.mean(s.y <= t)) ** 2 * np.exp(-t), [0, *s.y])


@literal
def jammalamadaka_taufer(s, g):
    m = s.n - 1
    return m ** (g / 2) * max(abs(1 - np.mean(s.y[k:] - s.y[k - 1])) for k in range(1, m - int(m**g) + 1))


def _smuts(s, a, f):
    inner = np.array([np.sum((s.y**2 - 2) * (s.y > y)) / s.n for y in s.y])
    return np.sum((inner - f * (s.y**2 + 2 * s.y)) ** 2 * np.exp(-a * s.y))


@literal
def smuts_s(s, a):
    return _smuts(s, a, np.exp(-s.y))


@literal
def smuts_t(s, a):
    iqr = np.subtract(*np.quantile(s.y, [0.75, 0.25]))
    return _smuts(s, a, kde(s.y, 0.9 * min(s.y.std(ddof=1), iqr / 1.34) * s.n**-0.2))


@literal
def zardasht(s):
    return np.sqrt(s.n) * (np.mean(s.y * np.exp(-s.y)) - 0.25)


@literal
def baratpour(s):
    left = (s.n - s.j[:-1]) / s.n
    return 1 + np.sum(left * np.log(left) * np.diff(s.y)) / (np.sum(s.y**2) / (2 * s.n))


@literal
def renyi(s, r):
    terms = ((s.n - s.j + 1) / s.n) ** r * (np.exp((r - 1) * s.y) - np.exp((r - 1) * s.before)) / (r - 1)
    return np.log(terms.sum()) / (r - 1)


def _ratio(s, m):
    m = int(m)
    return s.n * (s.at(s.j + m) - s.at(s.j - m)) * np.exp(-s.y) / (2 * m)


@literal
def lw_vasicek(s, m):
    return -np.mean(np.log(0.5 + _ratio(s, m) / 2))


@literal
def lw_correa(s, m):
    windows = [np.arange(j - int(m), j + int(m) + 1) for j in s.j]
    slopes = np.array([np.cov(s.at(i), i / s.n)[0, 1] / np.var(s.at(i), ddof=1) for i in windows])
    return -np.mean(np.log(0.5 + np.exp(-s.y) / (2 * slopes)))


@literal
def kullback_leibler(s, m):
    return -np.mean(np.log(_ratio(s, m)))


@literal
def gini(s):
    return np.abs(s.y[:, None] - s.y).sum() / (2 * s.n * (s.n - 1))


@literal
def gnedenko(s, r):
    return s.d[: int(r)].mean() / s.d[int(r) :].mean()


@literal
def harris(s, r):
    r = int(r)
    return np.r_[s.d[:r], s.d[-r:]].mean() / s.d[r:-r].mean()


@literal
def kochar(s):
    u = s.j / (s.n + 1)
    return np.sqrt(108 * s.n / 17) * np.mean((2 * (1 - u) * (1 - np.log(1 - u)) - 1) * s.y)


@literal
def cox_oakes(s):
    return s.n + np.sum((1 - s.y) * np.log(s.y))


@literal
def atkinson(s, g):
    if g == 0:
        return np.sqrt(s.n) * abs(np.exp(np.log(s.y).mean()) - np.exp(-np.euler_gamma))
    return np.sqrt(s.n) * abs(np.mean(s.y**g) ** (1 / g) - special.gamma(1 + g) ** (1 / g))


def _delta(s):
    distance, least = np.abs(s.y[:, None] - s.y), np.minimum(s.y[:, None], s.y)
    return np.array([np.mean(distance < t) - np.mean(2 * least < t) for t in s.y])


@literal
def ahsanullah1(s):
    return _delta(s).mean()


@literal
def ahsanullah2(s):
    return np.mean(_delta(s) ** 2)


@literal
def noughabi_arghami(s):
    z = np.array([a / (a + b) for a, b in permutations(s.y, 2)])
    return np.mean(np.abs(z * kde(z, 1.06 * z.std(ddof=1) * len(z) ** -0.2) - z))


@literal
def hegazy_green1(s):
    return np.mean(np.abs(s.y + np.log(1 - s.j / (s.n + 1))))


@literal
def hegazy_green2(s):
    return np.mean((s.y + np.log(1 - s.j / (s.n + 1))) ** 2)


@literal
def frosini(s):
    return np.sum(np.abs(s.u - (s.j - 0.5) / s.n)) / np.sqrt(s.n)


@literal
def kimber_michael(s):
    return 2 / np.pi * np.max(np.abs(np.arcsin(np.sqrt(s.u)) - np.arcsin(np.sqrt((s.j - 0.5) / s.n))))


@literal
def greenwood(s):
    return np.sum((s.y - 1) ** 2) / s.n


@literal
def shapiro_wilk(s):
    return (1 - s.y[0]) ** 2 / ((s.n - 1) * greenwood(s))


@literal
def jackson(s):
    return sum(sum(1 / (s.n - i) for i in range(j)) * s.y[j - 1] for j in s.j) / s.n


@literal
def moran(s):
    return np.euler_gamma + np.mean(np.log(s.y))


@literal
def pietra(s):
    return np.sum(np.abs(s.y - 1)) / (2 * s.n)


@literal
def lorenz(s, p):
    return s.y[: int(round(s.n * p, 9))].sum() / s.n


@literal
def wong_wong(s):
    return s.y.max() / s.y.min()


@literal
def epstein(s):
    return -2 * np.sum(np.log(s.d)) / (1 + (s.n + 1) / (6 * s.n))


@literal
def patwardhan(s):
    return (s.n + 1) * np.sum(s.d**2) / s.n


@literal
def deshpande(s, b):
    return np.mean([first > b * second for first, second in permutations(s.y, 2)])


@literal
def hollander_proschan(s):
    return np.mean([s.y[i] > s.y[j] + s.y[k] for i, j, k in permutations(range(s.n), 3) if j < k])


@literal
def rossberg(s):
    gaps = np.array([middle - least for least, middle, _ in combinations(s.y, 3)])
    minima = np.array([min(pair) for pair in combinations(s.y, 2)])
    return np.mean([np.mean(gaps < t) - np.mean(minima < t) for t in s.y])


@literal
def klar(s, a):
    def integrand(t):
        return (np.maximum(s.y - t, 0).mean() - np.exp(-t)) ** 2 * np.exp(-a * t)

    return s.n * a**3 * integral(integrand, [0, *s.y, np.inf])


def _characteristic(s, gap, weight):
    end = next(2.0**k for k in range(-4, 14) if weight(2.0**k) < 1e-18)
    cuts = np.linspace(0, end, 10 + int(end * s.y[-1] / 30))
    return s.n * integral(lambda t: gap(t, np.cos(t * s.y).mean(), np.sin(t * s.y).mean()) ** 2 * weight(t), cuts)


@literal
def sine_cosine1(s, a):
    return _characteristic(s, lambda t, cos, sin: sin - t * cos, lambda t: np.exp(-a * t))


@literal
def sine_cosine2(s, a):
    return _characteristic(s, lambda t, cos, sin: sin - t * cos, lambda t: np.exp(-a * t * t))


@literal
def modulus1(s, a):
    return 2 * _characteristic(s, lambda t, cos, sin: cos**2 + sin**2 - cos, lambda t: np.exp(-a * t))


@literal
def modulus2(s, a):
    return 2 * _characteristic(s, lambda t, cos, sin: cos**2 + sin**2 - cos, lambda t: np.exp(-a * t * t))


def _shape(s):
    return optimize.brentq(lambda b: 1 / b + np.log(s.y).mean() - np.average(np.log(s.y), weights=s.y**b), 0.01, 60)


@literal
def weibull_lr(s):
    b = _shape(s)
    return 2 * s.n * np.log(b / np.mean(s.y**b)) + 2 * (b - 1) * np.sum(np.log(s.y))


@literal
def weibull_wald(s):
    return s.n * np.pi**2 / 6 * (_shape(s) - 1) ** 2


@literal
def pearson(s, k):
    edges = [-np.log(1 - i / k) for i in range(int(k))] + [np.inf]
    return sum((np.sum((low <= s.y) & (s.y < high)) - s.n / k) ** 2 / (s.n / k) for low, high in pairwise(edges))
