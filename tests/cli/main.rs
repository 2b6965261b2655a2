//! End-to-end tests of the program, as its users run it.

mod balanced;
mod catalog;
mod check;
mod count;
mod docs;
mod gf;
mod guess;
mod latin;
mod layers;
mod library;
mod list;
mod manual;
mod margins;
mod output;
mod patterns;
mod prove;
mod published;
mod puzzle;
mod release;
mod results;
mod roots;
mod runs;
mod support;
mod table;
mod tilings;
