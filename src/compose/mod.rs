//! Turns `json.pest` and overlays into one checked grammar.
//!
//! The build script runs this for the presets, and the library for every other dialect.

mod assemble;
mod check;
pub(crate) mod ir;
pub(crate) mod layers;
pub(crate) mod lower;
mod overlay;
pub(crate) mod passes;
pub(crate) mod sets;
mod traps;

use pest_meta::optimizer::{self, OptimizedRule};
use pest_meta::{ast, parser, validator};

use crate::grammar::program::Program;
use layers::{Fault, Layer};
use overlay::Merged;

/// A composed grammar in each form that some engine needs.
#[allow(dead_code, reason = "the build script and the library each use a part")]
pub(crate) struct Composed {
    /// A pest file: the rules of all layers.
    pub text: String,
    /// The derived rule that matches one leading value, to append to `text`.
    pub prefix_rule: String,
    pub optimized: Vec<OptimizedRule>,
    pub grammar: ir::Grammar,
}

impl Composed {
    pub fn program(&self) -> Program {
        let mut grammar = self.grammar.clone();
        passes::simplify(&mut grammar);
        assemble::assemble(&grammar)
    }
}

/// Lays each layer on the ones before it.
pub(crate) fn compose(layers: &[Layer<'_>]) -> Result<Composed, Fault> {
    let merged = Merged::new(layers)?;
    let (text, prefix_rule) = (merged.text(), merged.prefix_rule());
    let whole = format!("{text}{prefix_rule}");
    let rules = read(&whole).map_err(|errors| merged.blame(errors))?;
    let blame = |(rule, message): check::Flaw| merged.blame_rule(&rule, message);
    check::sizes(&rules).map_err(blame)?;
    let optimized = optimizer::optimize(rules.into_iter().map(without_plus).collect());
    let grammar = lower::lower(&optimized).map_err(blame)?;
    check::loops(&grammar).map_err(blame)?;
    check::pair_counts(&grammar).map_err(blame)?;
    check::dropped_values(&grammar).map_err(blame)?;
    Ok(Composed { text, prefix_rule, optimized, grammar })
}

fn read(text: &str) -> Result<Vec<ast::Rule>, Vec<pest::error::Error<parser::Rule>>> {
    let pairs = parser::parse(parser::Rule::grammar_rules, text).map_err(|error| vec![error])?;
    validator::validate_pairs(pairs.clone())?;
    parser::consume_rules(pairs)
}

/// Spells `e+` as `e ~ e*`. pest does so itself, unless some other crate in the build turns on
/// its `grammar-extras` feature, and then `+` becomes a variant that this crate cannot name.
fn without_plus(rule: ast::Rule) -> ast::Rule {
    let expr = rule.expr.map_bottom_up(|expr| match expr {
        ast::Expr::RepOnce(body) => ast::Expr::Seq(body.clone(), Box::new(ast::Expr::Rep(body))),
        other => other,
    });
    ast::Rule { expr, ..rule }
}
