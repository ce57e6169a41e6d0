//! The functions that statements name: what each means, and its definition in PARI/GP, so that
//! one text serves as both formula and program.

/// A name, its meaning if a mathematician would ask, and its definition if PARI/GP lacks one.
/// A definition uses only those below it.
#[rustfmt::skip]
const GLOSSARY: &[(&str, &str, &str)] = &[
    ("Stirling1", "", "(n, k) = if(n < 0 || k < 0, 0, stirling(n, k, 1))"),
    ("Stirling2", "", "(n, k) = if(n < 0 || k < 0, 0, stirling(n, k, 2))"),
    ("zigzag", "the Euler up/down numbers 1, 1, 1, 2, 5, 16", "(n) = if(n, 2*abs(polylog(-n, I)), 1)"),
    ("tau", "", "(n) = numdiv(n)"),
    ("phi", "", "(n) = eulerphi(n)"),
    ("mu", "", "(n) = moebius(n)"),
    ("rad", "the product of the distinct prime factors", "(n) = vecprod(factor(n)[,1])"),
    ("core", "the squarefree part", ""),
    ("nextprime", "the least prime at or above", ""),
    ("precprime", "the greatest prime at or below", ""),
    ("sqrtint", "the square root, rounded down", ""),
    ("logint", "the logarithm to that base, rounded down", ""),
    ("valuation", "the exponent of that prime", ""),
    ("isprime", "1 at a prime, else 0", ""),
    ("solve", "the root of the polynomial in that range", ""),
    ("lpf", "the least prime factor", "(n) = if(n > 1, factor(n)[1,1], 1)"),
    ("gpf", "the greatest prime factor", "(n) = if(n > 1, vecmax(factor(n)[,1]), 1)"),
    ("sopf", "the sum of the distinct prime factors", "(n) = vecsum(factor(n)[,1])"),
    ("sopfr", "the sum of the prime factors, with repetition", "(n) = my(F = factor(n)); sum(i = 1, #F~, F[i,1]*F[i,2])"),
    ("maxexp", "the largest exponent in the factorization", "(n) = if(n > 1, vecmax(factor(n)[,2]), 0)"),
    ("minexp", "the smallest exponent in the factorization", "(n) = if(n > 1, vecmin(factor(n)[,2]), 0)"),
    ("dedekind", "Dedekind's psi", "(n) = n*vecprod([1 + 1/p | p <- factor(n)[,1]])"),
    ("usigma", "the sum of the unitary divisors", "(n) = sumdiv(n, d, d*(gcd(d, n/d) == 1))"),
    ("aliquot", "the sum of the proper divisors", "(n) = sigma(n) - n"),
    ("cototient", "n - phi(n)", "(n) = n - eulerphi(n)"),
    ("carmichael", "the reduced totient", "(n) = lcm(concat(1, znstar(n)[2]))"),
    ("derivative", "the arithmetic derivative", "(n) = my(F = factor(n)); sum(i = 1, #F~, n*F[i,2]/F[i,1])"),
    ("oddpart", "the largest odd divisor", "(n) = n >> valuation(n, 2)"),
    ("twosquares", "1 at a sum of two squares, else 0", "(n) = my(F = factor(n)); prod(i = 1, #F~, F[i,1] % 4 != 3 || F[i,2] % 2 == 0)"),
    ("powerindex", "the largest k for which the number is a k-th power", "(n) = gcd(factor(n)[,2])"),
    ("zeckendorf", "the number of terms in the Zeckendorf representation", "(n) = my(count = 0, k = 2); while(fibonacci(k) <= n, k++); while(n, k--; if(fibonacci(k) <= n, n -= fibonacci(k); count++)); count"),
    ("ndigits", "the number of digits in that base", "(n, b) = #numerals(n, b)"),
    ("digitcount", "how often the last argument is a digit in that base", "(n, b, d) = #[t | t <- numerals(n, b), t == d]"),
    ("digitruns", "the number of runs of digits in that base", "(n, b) = my(D = numerals(n, b)); 1 + sum(i = 2, #D, D[i] != D[i-1])"),
    ("digitrises", "the number of rises between digits in that base", "(n, b) = my(D = numerals(n, b)); sum(i = 2, #D, D[i] > D[i-1])"),
    ("digitfalls", "the number of falls between digits in that base", "(n, b) = my(D = numerals(n, b)); sum(i = 2, #D, D[i] < D[i-1])"),
    ("digitkinds", "the number of distinct digits in that base", "(n, b) = #Set(numerals(n, b))"),
    ("digitproduct", "the product of the digits in that base", "(n, b) = vecprod(numerals(n, b))"),
    ("digitsquares", "the sum of the squares of the digits in that base", "(n, b) = norml2(numerals(n, b))"),
    ("odddigits", "the number of odd digits in that base", "(n, b) = vecsum([t % 2 | t <- numerals(n, b)])"),
    ("evendigits", "the number of even digits in that base", "(n, b) = vecsum([1 - t % 2 | t <- numerals(n, b)])"),
    ("maxdigit", "the largest digit in that base", "(n, b) = vecmax(numerals(n, b))"),
    ("mindigit", "the smallest digit in that base", "(n, b) = vecmin(numerals(n, b))"),
    ("firstdigit", "the leading digit in that base", "(n, b) = numerals(n, b)[1]"),
    ("reversal", "the digits in that base, read backwards", "(n, b) = fromdigits(Vecrev(numerals(n, b)), b)"),
    ("ispalindrome", "", "(n, b) = numerals(n, b) == Vecrev(numerals(n, b))"),
    ("numerals", "", "(n, b) = if(n, digits(n, b), [0])"),
    ("sumdigits", "the sum of the digits in that base", ""),
    ("represents", "", "(D, n) = for(y = 0, sqrtint(n\\D), if(issquare(n - D*y^2), return(1))); 0"),
];

fn calls(text: &str, name: &str) -> bool {
    text.match_indices(&format!("{name}("))
        .any(|(at, _)| !text[..at].ends_with(char::is_alphanumeric))
}

/// A note for each function in `text` that needs one.
pub fn meanings(text: &str) -> Vec<String> {
    let explained =
        GLOSSARY.iter().filter(|(name, meaning, _)| !meaning.is_empty() && calls(text, name));
    explained.map(|(name, meaning, _)| format!("{name} = {meaning}")).collect()
}

/// The program, after the definitions that it needs.
pub fn with_definitions(program: &str) -> String {
    GLOSSARY.iter().fold(program.to_owned(), |program, (name, _, definition)| {
        if !definition.is_empty() && calls(&program, name) {
            format!("{name}{definition};\n{program}")
        } else {
            program
        }
    })
}
