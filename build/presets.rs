//! The generated module of one preset. `src/engine/presets.rs` includes it.

use anyhow::{Result, anyhow};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::compiler;
use crate::compose::Composed;
use crate::compose::lower::role_of;
use crate::grammar::preset::Preset;
use crate::grammar::program::Program;
use crate::grammar::vocabulary::Label;

pub fn module(preset: Preset, composed: &Composed, vetted: bool) -> Result<TokenStream> {
    let name = format_ident!("{}", preset.name());
    let uses_stack = composed.grammar.uses_stack();
    if uses_stack {
        println!("cargo::warning=the compiled engine does not handle pest's stack, so `{name}` will run on pest");
    }
    let compiled = if uses_stack { compiler::delegate() } else { compiler::compile(&composed.grammar, '\\') };
    let (derived, program) = (derived(composed), program(&composed.program())?);
    let text = &composed.text;
    Ok(quote! {
        pub mod #name {
            use super::*;

            pub static FACTS: Facts = Facts {
                grammar: #text,
                vetted: #vetted,
                uses_stack: #uses_stack,
                program: LazyLock::new(|| #program),
            };
            #derived
            #compiled
        }
    })
}

fn derived(composed: &Composed) -> TokenStream {
    let grammar = format!("{}{}", composed.text, composed.prefix_rule);
    let variant = |name: &str| format_ident!("r#{name}");
    let starts = composed.grammar.starts.iter().map(|&(start, _)| {
        let (start, rule) = (compiler::start(start), variant(start.rule_name()));
        quote!(#start => Rule::#rule)
    });
    // pest adds a variant for `EOI` only to a grammar that uses it, so it is the fallback.
    let mut labels = composed
        .grammar
        .names
        .iter()
        .zip(0..u16::MAX)
        .map(|(name, rule)| (variant(name), compiler::label(Label { rule, role: role_of(name) })));
    let eoi = labels.next_back().map(|(_, label)| label);
    let labels = labels.map(|(rule, label)| quote!(Rule::#rule => #label));
    quote! {
        #[derive(pest_derive::Parser)]
        #[grammar_inline = #grammar]
        struct Derived;

        fn pairs(start: Start, text: &str) -> Option<Result<pest::iterators::Pairs<'_, Rule>, pest::error::Error<Rule>>> {
            let rule = match start { #(#starts,)* _ => return None };
            Some(<Derived as pest::Parser<Rule>>::parse(rule, text))
        }

        pub fn derived<R: Recorder>(start: Start, text: &str, run: &mut Run<R>) -> Option<usize> {
            pairs::record(pairs(start, text)?, text, |rule| match rule { #(#labels,)* _ => #eoi }, run)
        }
    }
}

fn program(program: &Program) -> Result<TokenStream> {
    let Program { ops, literals, classes, names, starts } = program;
    let ops: TokenStream = ops
        .iter()
        .map(|op| format!("Op::{op:?},").replace("role: ", "role: Role::").replace("Stack(", "Stack(StackOp::"))
        .collect::<String>()
        .parse()
        .map_err(|error| anyhow!("instructions do not print as Rust: {error}"))?;
    let starts = starts.iter().map(|&(start, entry)| {
        let start = compiler::start(start);
        quote!((#start, #entry))
    });
    let classes = classes.iter().map(compiler::ranges);
    Ok(quote! {
        Program {
            ops: [#ops].to_vec(),
            literals: vec![#(#literals.to_owned()),*],
            classes: vec![#(Class::new(#classes)),*],
            names: vec![#(#names.to_owned()),*],
            starts: vec![#(#starts),*],
        }
    })
}
