//! Turns a grammar into the tracer's instructions.

use super::ir::{Expr, Grammar};
use crate::grammar::program::{Op, Program};
use crate::grammar::vocabulary::{Label, Role};

pub(super) fn assemble(grammar: &Grammar) -> Program {
    let mut program = Program { names: grammar.names.clone(), ..Program::default() };
    let mut entries = vec![0; grammar.rules.len()];
    for id in grammar.reachable() {
        entries[id] = program.ops.len();
        emit(&grammar.rules[id].body, &mut program);
        program.ops.push(Op::Return);
    }
    for op in &mut program.ops {
        if let Op::Call(target) = op {
            *target = entries[*target];
        }
    }
    program.starts = grammar.starts.iter().map(|&(start, id)| (start, entries[id])).collect();
    program
}

fn intern<T: PartialEq + Clone>(pool: &mut Vec<T>, item: &T) -> usize {
    pool.iter().position(|known| known == item).unwrap_or_else(|| {
        pool.push(item.clone());
        pool.len() - 1
    })
}

fn emit(expr: &Expr, program: &mut Program) {
    let top = program.ops.len();
    let op = match expr {
        Expr::Literal(text) => Op::Literal(intern(&mut program.literals, text)),
        Expr::Class(class) => Op::Class(intern(&mut program.classes, class)),
        Expr::Run(class) => Op::Run(intern(&mut program.classes, class)),
        Expr::Start => Op::Start,
        Expr::End => Op::End,
        Expr::Call(rule) => Op::Call(*rule),
        Expr::Stack(op) => Op::Stack(*op),
        Expr::Pair(Label { role: Role::Group, .. }, body) => return emit(body, program),
        Expr::Seq(items) => return items.iter().for_each(|item| emit(item, program)),
        Expr::Choice(options) => return emit_choice(options, program),
        Expr::Opt(body) => return emit_choice(&[(**body).clone(), Expr::EMPTY], program),
        Expr::Pair(label, body) | Expr::Mention(label, body) => {
            emit_after(Op::Enter(*label), body, program);
            Op::Leave
        }
        Expr::Gap(body) => {
            emit_after(Op::EnterGap, body, program);
            Op::Leave
        }
        Expr::Push(body) => {
            emit_after(Op::Enter(Label::GROUP), body, program);
            Op::Push
        }
        Expr::Star(body) => {
            program.ops[top] = Op::Try(emit_after(PLACEHOLDER, body, program) + 1);
            Op::Commit(top)
        }
        Expr::Ahead(body) | Expr::Not(body) => {
            // Both end in a `Fail`; they differ in which outcome of the body leads to it.
            let fail = emit_after(PLACEHOLDER, body, program) + 1;
            let (on_match, on_failure) = if matches!(expr, Expr::Not(_)) { (fail, fail + 1) } else { (fail + 1, fail) };
            program.ops[top] = Op::Look(on_failure);
            program.ops.push(Op::Rewind(on_match));
            Op::Fail
        }
    };
    program.ops.push(op);
}

/// Stands for a jump until its target is known.
const PLACEHOLDER: Op = Op::Fail;

/// Emits `first` and then `body`, and returns the address after them.
fn emit_after(first: Op, body: &Expr, program: &mut Program) -> usize {
    program.ops.push(first);
    emit(body, program);
    program.ops.len()
}

fn emit_choice(options: &[Expr], program: &mut Program) {
    let Some((last, others)) = options.split_last() else {
        return program.ops.push(Op::Fail);
    };
    let mut commits = Vec::new();
    for option in others {
        let top = program.ops.len();
        commits.push(emit_after(PLACEHOLDER, option, program));
        program.ops.push(PLACEHOLDER);
        program.ops[top] = Op::Try(program.ops.len());
    }
    emit(last, program);
    for commit in commits {
        program.ops[commit] = Op::Commit(program.ops.len());
    }
}
