\\ The whole number that x equals but for rounding, or else x.
snap(x) = {
  if(abs(x) > 10^200, error("too few digits"));
  if(abs(x - round(x)) < 10^-250, round(x), x);
}

\\ The fraction that x equals but for rounding.
exact(x) = {
  my(q = bestappr(x, 10^50));
  if(abs(x - q) > 10^-250,
    error("not rational, or too few digits"));
  q;
}

numerals(n, b) = if(n, digits(n, b), [0]);

\\ The coefficient of x^n in f(x), computed up to O(x^order).
coefficient(n, order, f) = polcoef(f('x + O('x^order)), n);

\\ Extends the coefficients v of A to N, so that f(x, A) = 0.
extend(f, v, N, lead) = {
  for(n = #v, N - 1,
    my(o = O('x^(n + lead)), x = 'x + o, A = Polrev(v, 'x) + o);
    my(r = f(x, A), s = f(x, A + 'x^n) - r, m = valuation(s, 'x));
    if(valuation(r, 'x) < m, error("no solution"));
    v = concat(v, -polcoef(r, m)/polcoef(s, m)));
  v;
}

bump(~M, key, by) = {
  my(old);
  mapput(~M, key, by + if(mapisdefined(M, key, &old), old));
}

\\ Counts the n X k arrays over 0..q-1 with e faults, for n = 1..M.
\\ The values from `free` on must first appear in increasing order.
countarrays(M, k, q, free, faults, e) = {
  my(E = Map(), a = vector(M));
  bump(~E, [[], [], free, 0], 1);
  for(n = 1, M,
    my(T = Mat(E));
    E = Map();
    for(i = 1, #T~, forvec(w = vector(k, j, [0, q - 1]),
      my([u, v, m, f] = T[i,1]);
      foreach(w, t, if(t > m, next(2)); m = max(m, t + 1));
      f += faults([u, v, w]);
      if(f <= e, bump(~E, [v, w, m, f], T[i,2]));
      if(f + faults([v, w, []]) == e, a[n] += T[i,2]))));
  a;
}
