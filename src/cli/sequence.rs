//! The arguments that name a sequence, shared by the verbs that take one.

use crate::family::arguments::{Arguments, Flag, Takes};
use crate::family::families;
use crate::family::table_order::{TABLE, TABLE_FROM};
use crate::{Error, Result, Sequence};
use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Command, Id};
use itertools::Itertools;
use std::path::Path;

const GROUP: &str = "FamilyArgs";

#[derive(clap::Args)]
pub struct SequenceArgs {
    #[arg(value_name = "SEQUENCE", help = short_help(), long_help = long_help())]
    name: String,
    #[command(flatten)]
    family: FamilyArgs,
}

impl SequenceArgs {
    pub fn resolve(&self) -> Result<Sequence> {
        self.family.resolve(&self.name)
    }

    pub fn resolve_table(&self, is_triangle: bool, from: Option<usize>) -> Result<Sequence> {
        Sequence::named_table(&self.name, &self.family.0, is_triangle, from)
    }
}

pub fn short_help() -> String {
    let names = families().iter().map(|kind| (kind.about)().name).join(", ");
    format!("An A-number, or a family: {names}")
}

pub fn long_help() -> String {
    let lines = families().into_iter().map(|kind| {
        let (about, methods) = ((kind.about)(), (kind.method_names)().join(", "));
        let example = format!("{} {}", about.name, about.examples[0].0);
        format!("{}: {} [methods: {methods}]", example.trim(), about.summary)
    });
    format!(
        "An A-number, or a family with its options, such as:\n{}",
        lines.format("\n")
    )
}

/// The options of all the families together.
pub struct FamilyArgs(Arguments);

impl FamilyArgs {
    /// The sequence that is named, or else the one of a file with a name like b172555.txt.
    pub fn resolve_for_file(&self, name: Option<&str>, file: &Path) -> Result<Sequence> {
        let in_file_name = || {
            let rest = file
                .file_name()?
                .to_str()?
                .strip_prefix(['b', 'B', 'a', 'A'])?;
            let digits = rest.split(|x: char| !x.is_ascii_digit()).next()?;
            (digits.len() == 6).then(|| format!("A{digits}"))
        };
        self.resolve(
            &name
                .map(String::from)
                .or_else(in_file_name)
                .ok_or_else(|| {
                    Error::Input(format!(
                        "name the sequence too: {} is not named like b172555.txt",
                        file.display()
                    ))
                })?,
        )
    }

    /// The sequence that these options make of an A-number or a family's name.
    pub fn resolve(&self, name: &str) -> Result<Sequence> {
        Sequence::named(name, &self.0)
    }
}

/// Each family's name with each of its options.
fn flags() -> Vec<(&'static str, Flag)> {
    let abouts = families().into_iter().map(|kind| (kind.about)());
    let flags = abouts.flat_map(|about| about.flags.iter().map(move |&flag| (about.name, flag)));
    let common = [TABLE, TABLE_FROM].map(|flag| ("every family", flag));
    flags.chain(common).collect()
}

/// One argument for the families that share the name of `flag`, with what it means to each.
fn argument(flag: Flag, all: &[(&str, Flag)]) -> Arg {
    let users = all.iter().filter(|(_, other)| other.name == flag.name);
    let meanings = users
        .clone()
        .map(|(_, flag)| flag.help)
        .unique()
        .map(|help| {
            let families = users.clone().filter(|(_, flag)| flag.help == help);
            format!("{}: {help}", families.map(|(name, _)| name).join(", "))
        });
    let help = meanings.format("; ").to_string();
    let argument = (Arg::new(flag.name).long(flag.name).help(help)).help_heading("Family");
    match flag.takes {
        Takes::Nothing => argument.action(ArgAction::SetTrue),
        Takes::Number(name) | Takes::Size(name) | Takes::Text(name) | Takes::Texts(name) => {
            (argument.action(ArgAction::Append).value_name(name)).allow_hyphen_values(true)
        }
    }
}

impl clap::Args for FamilyArgs {
    fn group_id() -> Option<Id> {
        Some(GROUP.into())
    }

    fn augment_args(command: Command) -> Command {
        let all = flags();
        let distinct = all
            .iter()
            .map(|&(_, flag)| flag)
            .unique_by(|flag| flag.name);
        let group = ArgGroup::new(GROUP).multiple(true);
        let group = group.args(distinct.clone().map(|flag| flag.name));
        (command.args(distinct.map(|flag| argument(flag, &all)))).group(group)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for FamilyArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = flags().into_iter().filter_map(|(_, flag)| {
            let values = match flag.takes {
                Takes::Nothing => matches.get_flag(flag.name).then(Vec::new)?,
                _ => matches.get_many(flag.name)?.cloned().collect(),
            };
            Some((flag.name.to_owned(), values))
        });
        Ok(FamilyArgs(Arguments(given.collect())))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
