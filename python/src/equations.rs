//! The functions that give equations.

use crate::convert::{Int, ints};
use crate::worker::pooled;
use enumerant::guess::{Equation, Kind, Options, Syntax};
use enumerant::{Error, Terms};
use pyo3::prelude::*;

const KINDS: [(&str, Kind); 3] = [
    ("recurrence", Kind::Recurrence),
    ("ode", Kind::Ode),
    ("rational", Kind::Rational),
];

/// What Python keeps of a guess or a proof.
#[derive(IntoPyObject)]
pub struct Found {
    kind: Option<&'static str>,
    is_proved: bool,
    order: usize,
    degree: usize,
    coefficients: Vec<Vec<Int>>,
    offset: i64,
    valid_from: i64,
    modulus: Option<u64>,
    initial: Vec<Int>,
    fraction: Option<(i64, Vec<Int>, Vec<Int>)>,
    latex: String,
    headline: String,
    text: String,
    json: String,
    warning: Option<String>,
    certificate: Option<String>,
}

impl Found {
    fn new(equation: &Equation, [headline, text, json]: [String; 3]) -> Found {
        let kind = KINDS.iter().find(|(_, kind)| *kind == equation.kind());
        let fraction = equation.fraction();
        Found {
            kind: kind.map(|(name, _)| *name),
            is_proved: equation.is_proved(),
            order: equation.order(),
            degree: equation.degree(),
            coefficients: equation.coefficients().iter().cloned().map(ints).collect(),
            offset: equation.offset(),
            valid_from: equation.valid_from(),
            modulus: equation.modulus(),
            initial: (equation.initial_terms()).map_or(Vec::new(), |terms| ints(terms.values)),
            fraction: fraction.map(|it| (it.power, ints(it.numerator), ints(it.denominator))),
            latex: equation.expression(Syntax::Latex),
            headline,
            text,
            json,
            warning: None,
            certificate: None,
        }
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Search {
    kind: String,
    order: Option<usize>,
    degree: Option<usize>,
    surplus: Option<usize>,
    lll: bool,
    modulus: Option<u64>,
    threads: Option<usize>,
}

impl Search {
    fn options(&self) -> enumerant::Result<Options> {
        let Some(&(_, kind)) = KINDS.iter().find(|(name, _)| *name == self.kind) else {
            return Err(Error::Input(format!(
                "the kinds are recurrence, ode and rational, not {:?}",
                self.kind
            )));
        };
        let mut options = Options::default();
        (options.kind, options.lll, options.surplus) = (kind, self.lll, self.surplus);
        (options.order, options.degree) = (self.order, self.degree);
        Ok(options)
    }
}

#[pyfunction]
pub fn guess(py: Python, first: i64, values: Vec<Int>, search: Search) -> PyResult<Found> {
    let values = values.into_iter().map(|Int(value)| value).collect();
    pooled(py, search.threads, move || {
        let (terms, options) = (Terms { first, values }, search.options()?);
        let guess = match search.modulus {
            Some(p) => enumerant::guess::guess_modulo(&terms, p, &options)?,
            None => enumerant::guess::guess(&terms, &options)?,
        };
        let texts = [guess.headline(), guess.to_string(), guess.to_json()];
        Ok(Found {
            warning: guess.warning,
            ..Found::new(&guess.equation, texts)
        })
    })
}

#[pyfunction]
pub fn prove(
    py: Python,
    sequence: String,
    certificate: bool,
    threads: Option<usize>,
) -> PyResult<Found> {
    pooled(py, threads, move || {
        let proof = enumerant::prove(&sequence.parse()?)?;
        let texts = [proof.headline(), proof.to_string(), proof.to_json()];
        Ok(Found {
            certificate: certificate.then(|| proof.certificate()),
            ..Found::new(proof.equation(), texts)
        })
    })
}
