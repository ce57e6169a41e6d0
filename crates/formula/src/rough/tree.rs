//! An expression as templates filled with templates, which is cheap to build and to evaluate.

use std::ops::{Add, Mul};
use std::sync::{Arc, LazyLock};

use crate::Expr;
use seqmail_math::{Q, whole};

use super::Value;
use crate::functions::{OnRough, OnWords};

/// The values of `n` and `k`.
pub type Point = (i64, i64);

/// Larger numbers take too long to factor by trial division.
const LARGEST_FACTORED: i64 = 1 << 26;
const VARIABLES: [char; 2 + Tree::HOLES] = ['n', 'k', 'u', 'v', 'w'];

#[derive(Clone)]
pub struct Tree(Arc<Filled>);

struct Filled {
    template: Arc<Template>,
    parts: Vec<Tree>,
}

struct Template {
    expr: Expr,
    code: Code,
}

/// A template with its names looked up.
enum Code {
    Number(Value),
    Variable(usize),
    Sum(Vec<Code>),
    Product(Vec<Code>),
    Power(Box<[Code; 2]>),
    Call(OnRough, Vec<Code>),
    /// An arithmetic function of one machine integer, just as formulas compute it.
    OnWord(OnWords, Box<Code>),
}

impl Tree {
    /// A template's holes are `u`, `v` and `w`.
    pub const HOLES: usize = 3;

    /// A template that stands in the source.
    pub fn known(text: &str) -> Tree {
        Tree::of(Expr::known(text))
    }

    fn of(expr: Expr) -> Tree {
        let template = Arc::new(Template { code: Code::of(&expr), expr });
        Tree(Arc::new(Filled { template, parts: Vec::new() }))
    }

    /// This template with `parts` in its holes.
    pub fn filled(&self, parts: impl IntoIterator<Item = Tree>) -> Tree {
        let (template, parts) = (self.0.template.clone(), parts.into_iter().collect());
        Tree(Arc::new(Filled { template, parts }))
    }

    pub fn at(&self, point: Point) -> Option<Value> {
        let mut holes = [Value::of(0); Tree::HOLES];
        for (hole, part) in holes.iter_mut().zip(&self.0.parts) {
            *hole = part.at(point)?;
        }
        self.at_holes(point, holes)
    }

    /// The value of this template when its holes have these values.
    pub fn at_holes(&self, (n, k): Point, holes: impl IntoIterator<Item = Value>) -> Option<Value> {
        let mut variables = [Value::of(n); VARIABLES.len()];
        variables[1] = Value::of(k);
        variables[2..].iter_mut().zip(holes).for_each(|(variable, value)| *variable = value);
        self.0.template.code.at(&variables).filter(|value| !value.real.is_nan())
    }

    /// About the size of the expression, without building it.
    pub fn length(&self) -> i32 {
        self.0.template.code.length(&self.0.parts)
    }

    /// The shortest of some equal trees; 0 if there are none.
    pub fn shortest(spellings: &[Tree]) -> Expr {
        spellings.iter().map(Tree::expr).min_by_key(Expr::size).unwrap_or(0.into())
    }

    pub fn expr(&self) -> Expr {
        let parts = VARIABLES[2..].iter().zip(&self.0.parts);
        parts.fold(self.0.template.expr.clone(), |expr, (&hole, part)| {
            expr.substitute(hole, &part.expr())
        })
    }
}

impl From<Q> for Tree {
    fn from(number: Q) -> Tree {
        Tree::of(Expr::from(number))
    }
}

impl From<i64> for Tree {
    fn from(integer: i64) -> Tree {
        Tree::from(whole(integer))
    }
}

impl Add for Tree {
    type Output = Tree;
    fn add(self, other: Tree) -> Tree {
        static SUM: LazyLock<Tree> = LazyLock::new(|| Tree::known("u + v"));
        SUM.filled([self, other])
    }
}

impl Mul for Tree {
    type Output = Tree;
    fn mul(self, other: Tree) -> Tree {
        static PRODUCT: LazyLock<Tree> = LazyLock::new(|| Tree::known("u*v"));
        PRODUCT.filled([self, other])
    }
}

impl Code {
    fn of(expr: &Expr) -> Code {
        let all = |parts: &[Expr]| parts.iter().map(Code::of).collect();
        match expr {
            Expr::Number(number) => Code::Number(Value::of_rational(number)),
            Expr::Variable(name) if let Some(index) = VARIABLES.iter().position(|v| v == name) => {
                Code::Variable(index)
            }
            Expr::Add(parts) => Code::Sum(all(parts)),
            Expr::Mul(parts) => Code::Product(all(parts)),
            Expr::Power(pair) => Code::Power(Box::new(pair.each_ref().map(Code::of))),
            Expr::Call(function, parts) if let Some(rough) = function.rough => {
                Code::Call(rough, all(parts))
            }
            Expr::Call(function, parts)
                if let (Some(word), [part]) = (function.word, &parts[..]) =>
            {
                Code::OnWord(word, Code::of(part).into())
            }
            _ => panic!("a template has {expr}, which has no rough value"),
        }
    }

    fn length(&self, holes: &[Tree]) -> i32 {
        let all = |parts: &[Code]| parts.iter().map(|part| 1 + part.length(holes)).sum::<i32>();
        // Such numbers vanish, with the operator before them.
        let count = |parts: &[Code], number: f64| {
            parts.iter().filter(|part| part.number(holes) == Some(number)).count() as i32
        };
        match self {
            Code::Variable(index) if *index >= 2 => holes.get(index - 2).map_or(1, Tree::length),
            Code::Number(_) | Code::Variable(_) => 1,
            Code::Sum(parts) => (all(parts) - 1 - 2 * count(parts, 0.0)).max(1),
            Code::Product(parts) => {
                (all(parts) - 1 - 2 * (count(parts, 1.0) + count(parts, -1.0))).max(1)
            }
            Code::Power(parts) => all(&parts[..]) - 1,
            Code::Call(_, parts) => all(parts) + 1 - parts.len() as i32,
            Code::OnWord(_, part) => 1 + part.length(holes),
        }
    }

    fn number(&self, holes: &[Tree]) -> Option<f64> {
        match self {
            Code::Number(value) => Some(value.real),
            Code::Variable(index) => {
                let Tree(part) = holes.get(index.checked_sub(2)?)?;
                part.template.code.number(&part.parts)
            }
            _ => None,
        }
    }

    fn at(&self, variables: &[Value]) -> Option<Value> {
        let fold = |parts: &[Code], join: fn(Value, Value) -> Value| {
            let (first, rest) = parts.split_first()?;
            rest.iter().try_fold(first.at(variables)?, |x, y| Some(join(x, y.at(variables)?)))
        };
        match self {
            Code::Number(value) => Some(*value),
            Code::Variable(index) => Some(variables[*index]),
            Code::Sum(parts) => fold(parts, Value::add),
            Code::Product(parts) => fold(parts, Value::mul),
            Code::Power(parts) => parts[0].at(variables)?.pow(parts[1].at(variables)?),
            Code::Call(function, parts) => {
                let mut arguments = [Value::of(0); 2];
                for (argument, part) in arguments.iter_mut().zip(parts) {
                    *argument = part.at(variables)?;
                }
                function(arguments[0], arguments[1])
            }
            Code::OnWord(function, part) => {
                let word =
                    part.at(variables)?.integer().filter(|&word| word <= LARGEST_FACTORED)?;
                function(&[word]).map(Value::of)
            }
        }
    }
}
