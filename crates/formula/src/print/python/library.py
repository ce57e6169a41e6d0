getcontext().prec = 500

def tidy(x):
    return x.numerator if x.denominator == 1 else x

def whole(x):
    assert x.denominator == 1, "not a whole number"
    return x.numerator

def factor(n):
    assert n > 0
    powers, p = {}, 2
    while n > 1:
        while n % p:
            p = p + 1 if p*p < n else n
        powers[p] = powers.get(p, 0) + 1
        n //= p
    return powers

def divisors(n):
    assert n > 0
    small = [d for d in range(1, isqrt(n) + 1) if n % d == 0]
    return {*small, *(n//d for d in small)}

def digits(n, b):
    assert n >= 0
    return digits(n//b, b) + [n % b] if n >= b else [n]

def decimal(x):
    return Decimal(x.numerator)/x.denominator

def sqrt(x):
    return Fraction(isqrt(x*10**1000//1), 10**500)

@cache
def real_power(x, r):
    if r.denominator == 1:
        return Fraction(x)**r
    return Fraction(decimal(x)**decimal(r))

def alternating(f):
    # 1/f(0) - 1/f(1) + 1/f(2) - ..., by Euler's transformation.
    total, weight = 0, 2**1700
    for k in range(1700):
        weight -= comb(1700, k)
        total += (-1)**k*weight//f(k)
    return Fraction(total, 2**1700)

def snap(x):
    # The whole number that x equals but for rounding, or else x.
    assert abs(x) < 10**200, "too few digits"
    return round(x) if abs(x - round(x))*10**250 < 1 else x

def exact(x):
    # The fraction that x equals but for rounding.
    q = Fraction(x).limit_denominator(10**50)
    assert abs(x) < 10**200, "too few digits"
    assert abs(x - q)*10**250 < 1, "not rational"
    return tidy(q)

class Series(dict):
    # The coefficient of each power of x, up to O(x**order).
    def __init__(f, terms, order):
        f.order = order
        for n, c in terms:
            if c and n < order:
                f[n] += c
        f.low = min((n for n in f if f[n]), default=order)
    def __missing__(f, n):
        assert n < f.order, "too few terms"
        return 0

    def lift(f, g):
        order = f.order + abs(f.low)
        if isinstance(g, Series):
            return g
        return Series([(0, g)], order)

    def __add__(f, g):
        # uses Series lift
        g = f.lift(g)
        order = min(f.order, g.order)
        return Series([*f.items(), *g.items()], order)
    __radd__ = __add__

    def __sub__(f, g):
        # uses __add__ __mul__
        return f + -1*g
    def __rsub__(f, g):
        return -1*f + g

    def __neg__(f):
        # uses __mul__
        return -1*f

    def __mul__(f, g):
        # uses Series lift
        g = f.lift(g)
        order = min(f.order + g.low, g.order + f.low)
        pairs = ((i, j) for i in f for j in g if i + j < order)
        return Series(((i + j, f[i]*g[j]) for i, j in pairs), order)
    __rmul__ = __mul__

    def __truediv__(f, g):
        # uses __mul__ __pow__
        return f*f.lift(g)**-1
    def __rtruediv__(f, g):
        return g*f**-1

    def __pow__(f, r):
        # uses Series
        v, size = f.low, f.order - f.low
        if r == 0:
            return Series([(0, 1)], f.order + abs(v))
        g = [1 if f[v] == 1 else Fraction(f[v])**r] if size else []
        for n in range(1, size):
            total = sum(((r + 1)*(k - v) - n)*f[k]*g[n - k + v]
                        for k in f if 0 < k - v <= n)
            g.append(tidy(Fraction(total, n*f[v])))
        return Series(enumerate(g, int(v*r)), int(v*r) + size)

def power(f, r):
    # uses __truediv__
    c, m = Fraction(f[f.low]), r.denominator
    top = Fraction(c**(1/m)).limit_denominator()
    assert top**m == c and f.low % m == 0, "not a rational series"
    return top**r.numerator*(f/c)**r

def diff(f):
    return Series(((n - 1, n*f[n]) for n in f), f.order - 1)

def compose(f, g):
    # uses __add__ __mul__
    assert g.low > 0
    order = min(f.order*g.low, g.order)
    total = zero = Series([], order)
    for n in reversed(range(0, order, g.low)):
        total = total*g + f[n//g.low] + zero
    return total

def taylor(c, f):
    # The sum of c(n)*f**n.
    outer = Series(enumerate(map(c, range(f.order))), f.order)
    return compose(outer, f)

def coefficient(n, order, f):
    # The coefficient of x**n in f(x), computed up to O(x**order).
    return f(Series([(1, 1)], order))[n]

def extend(f, v, N, lead):
    # Extends the coefficients v of A to N, so that f(x, A) = 0.
    # uses __sub__
    for n in range(len(v), N):
        x = Series([(1, 1)], n + lead)
        r = f(x, Series(enumerate(v), n + lead))
        s = f(x, Series(enumerate(v + [1]), n + lead)) - r
        assert r.low >= s.low, "no solution"
        v = v + [tidy(Fraction(-r[s.low], s[s.low]))]
    return v

def partitions_of(n, least=1):
    for part in range(least, n//2 + 1):
        for rest in partitions_of(n - part, part):
            yield [part] + rest
    if n:
        yield [n]

def count_arrays(M, k, q, free, faults, e):
    # Counts n X k arrays over 0..q-1 with e faults, for n = 1..M.
    # Values from `free` on must first appear in increasing order.
    a, states = [], {((), (), free, 0): 1}
    for _ in range(M):
        last, states = states, Counter()
        for (u, v, m, f), ways in last.items():
            for w in product(range(q), repeat=k):
                g = f + sum(faults((u, v, w)))
                new = [t for t in dict.fromkeys(w) if t >= m]
                if g <= e and new == list(range(m, m + len(new))):
                    states[v, w, m + len(new), g] += ways
        a.append(sum(ways for (u, v, m, f), ways in states.items()
                     if f + sum(faults((u, v, ()))) == e))
    return a
