//! `enumerant check`

use super::count::arguments::MachineArgs;
use super::count::progress::Reporter;
use super::input::{InputArgs, scan};
use super::note;
use super::output::{allow_closed_pipe, print};
use super::residues::audit_equation;
use super::sequence::FamilyArgs;
use crate::guess::Equation;
use crate::oeis::audit;
use crate::oeis::bfile::Scan;
use crate::run::reach::OEIS_DIGITS;
use crate::run::{self, Job, Resources};
use crate::{Error, Options, Result};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  enumerant check b172555.txt
  enumerant check terms.txt balanced --rows 10 --to 12 --method columns
  enumerant check b172555.txt --recurrence recurrence.json
  enumerant check residues.txt --modulus 1000000007 --recurrence recurrence.json";
const REMEDY: &str = "--to N checks fewer terms";

/// Recompute a b-file and name the first wrong term, or test a saved recurrence on it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// A b-file or a list of terms; - is standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// An A-number or a family [default: the A-number in a name like b172555.txt]
    #[arg(value_name = "SEQUENCE")]
    sequence: Option<String>,
    /// The last n to check [default: the file's last]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    to: Option<i64>,
    /// In place of recomputing, test the terms against an equation that `guess` or `prove` saved as JSON
    #[arg(long, value_name = "JSON", conflicts_with_all = ["sequence", "method", "FamilyArgs"])]
    recurrence: Option<PathBuf>,
    /// Recompute by this method; an unknown name lists those that apply
    #[arg(long, value_name = "NAME")]
    method: Option<String>,
    /// Exit with 1 if the file departs from the OEIS's strict form, too
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    family: FamilyArgs,
    #[command(flatten)]
    machine: MachineArgs,
}

impl Check {
    pub fn run(self) -> Result<()> {
        let resources = Resources::new(&self.machine.options())?;
        let scan = scan(&self.file)?;
        let mut departures = scan.file.departures.clone();
        scan.refuse_fractions()?;
        let verdict = resources.install(|| match &self.recurrence {
            Some(path) => self.test(scan, Equation::read(path)?),
            None => self.recompute(scan, &resources, &mut departures),
        });
        if matches!(verdict, Ok(_) | Err(Error::Negative(_))) {
            allow_closed_pipe(print(|out| {
                verdict
                    .iter()
                    .try_for_each(|verdict| writeln!(out, "{verdict}"))?;
                (departures.iter())
                    .try_for_each(|way| writeln!(out, "Not in the strict form: {way}."))
            }))?;
        }
        match verdict? {
            _ if self.strict && !departures.is_empty() => {
                Err(Error::Negative("the file is not in the strict form".into()))
            }
            _ => Ok(()),
        }
    }

    fn test(&self, mut scan: Scan, equation: Equation) -> Result<String> {
        self.input.apply(&mut scan.file, equation.offset())?;
        let last = self.last(&scan)?;
        let file = scan.up_to(last)?;
        let equation = file
            .modulus
            .map_or(Ok(equation.clone()), |p| equation.modulo(p))?;
        let (name, tested) = (&file.name, audit_equation(&equation, &file)?);
        if tested.is_empty() {
            return Err(Error::Input(format!(
                "{name} has too few terms to test the equation, which holds from n = {} on and has order {}",
                equation.valid_from(),
                equation.order()
            )));
        }
        if let Some(n) = file.conjectural_from.filter(|&n| n <= last) {
            note(format_args!(
                "the terms from n = {n} on were themselves unrolled, so they confirm nothing"
            ));
        }
        Ok(format!(
            "{name}: the {} holds{} on a({}) to a({last}), at all {} places.",
            equation.kind().noun(),
            modulo(equation.modulus()),
            file.terms.first.max(*tested.start()),
            tested.count()
        ))
    }

    fn recompute(
        &self,
        mut scan: Scan,
        resources: &Resources,
        departures: &mut Vec<String>,
    ) -> Result<String> {
        let sequence = self
            .family
            .resolve_for_file(self.sequence.as_deref(), &self.file)?;
        let offset = sequence.offset() as i64;
        self.input.apply(&mut scan.file, offset)?;
        let (first, last) = (scan.file.terms.first, self.last(&scan)?);
        let (from, to) = audit::range_to_recompute(first, offset, last);
        let options = Options {
            from: Some(from as usize),
            method: self.method.clone(),
            modulus: scan.file.modulus,
            ..self.machine.options()
        };
        let reporter = Reporter::new(resources, Some(REMEDY));
        let order = run::Order::new(&sequence, to as usize, &options);
        let right = Job::new(&order, resources, &super::Notes)
            .and_then(|job| run::count_in_memory(&job, resources, &reporter))
            .map_err(|error| match error {
                Error::TooLarge(cause) => Error::TooLarge(format!("{cause}; {REMEDY}")),
                other => other,
            })?;
        let long = scan.first_longer_than(OEIS_DIGITS);
        departures.extend(long.map(|n| format!("a({n}) has more than {OEIS_DIGITS} digits")));
        let later = scan.last() - last;
        let file = scan.up_to(last)?;
        audit::compare(&file, &right, &sequence.to_string(), first..=last)?;
        if first > offset {
            departures.push(format!(
                "it starts at n = {first}, after the offset {offset}"
            ));
        }
        let unchecked = match later {
            0 => String::new(),
            count => format!(" Later terms, not checked: {count}."),
        };
        let (name, modulo) = (&file.name, modulo(file.modulus));
        Ok(format!(
            "{name}: a({first}) to a({last}) agree with {sequence}{modulo}.{unchecked}"
        ))
    }

    /// The last n to check.
    fn last(&self, scan: &Scan) -> Result<i64> {
        let first = scan.file.terms.first;
        match self.to.unwrap_or(i64::MAX) {
            to if to < first => Err(Error::Input(format!(
                "--to {to} is before the first term, a({first})"
            ))),
            to => Ok(to.min(scan.last())),
        }
    }
}

fn modulo(modulus: Option<u64>) -> String {
    modulus.map_or(String::new(), |p| format!(" modulo {p}"))
}
