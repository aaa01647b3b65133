//! `pegson parse` and `pegson check`.

use std::io::Write;
use std::path::Path;

use anyhow::Result;
use pegson::{ErrorKind, NonFinite, Parser, Stream, Value, Writer};

use crate::args::{CheckArgs, Format, Framing, ParseArgs};
use crate::input::Input;
use crate::message::Message;
use crate::output::Output;

pub fn parse(args: &ParseArgs, out: &mut Output) -> Result<()> {
    let (parser, framing) = (args.parser.resolve(&args.file)?, args.framing.resolve(&args.file));
    let indent = args.indent.or((!args.compact && framing == Framing::Whole).then_some(2));
    let writer = Writer::new().sort_keys(args.sort_keys).ascii(args.ascii).non_finite(args.non_finite);
    let writer = indent.map(usize::from).into_iter().fold(writer, Writer::indent);
    let mut input = Input::open(&args.file, out)?;
    let name = input.name.clone();
    if framing == Framing::Whole {
        let (text, parser) = input.read_whole(parser, args.parser.engine)?;
        let value = parser.parse(&text).map_err(|error| Message::new(&name, &error, (&text, 0)))?;
        return print(&value, args, &writer, &name, out);
    }
    input.show_progress(true);
    for (record, number) in records(&parser, framing, input).zip(1u64..) {
        match record {
            Ok(value) => print(&value, args, &writer, &format_args!("{name}, record {number}"), out)?,
            Err(message) => out.tell(&message),
        }
    }
    Ok(())
}

fn print(
    value: &Value,
    args: &ParseArgs,
    writer: &Writer,
    name: &dyn std::fmt::Display,
    out: &mut Output,
) -> Result<()> {
    let pointer = args.pointer.as_deref().unwrap_or_default();
    let Some(value) = value.pointer(pointer) else {
        out.tell(&Message::unplaced(&name.to_string(), ErrorKind::Data, format!("there is no value at {pointer}")));
        return Ok(());
    };
    // A refusal must not leave half a value on the output.
    if args.non_finite == NonFinite::Error
        && let Err(error) = writer.to_writer(std::io::sink(), value)
    {
        out.tell(&Message::new(&name.to_string(), &error, ("", 0)).below(pointer));
        return Ok(());
    }
    writer.to_writer(&mut *out, value)?;
    Ok(writeln!(out)?)
}

pub fn check(args: &CheckArgs, out: &mut Output) -> Result<()> {
    for file in &args.files {
        let parser = args.parser.resolve(file)?;
        for message in faults(file, parser, args, out) {
            if args.format == Format::Json {
                out.raise(message.status());
                writeln!(out, "{}", message.to_json())?;
            } else {
                out.tell(&message);
            }
        }
    }
    Ok(())
}

fn faults(file: &Path, parser: Parser, args: &CheckArgs, out: &Output) -> Box<dyn Iterator<Item = Message>> {
    match (Input::open(file, out), args.framing.resolve(file)) {
        (Err(message), _) => Box::new(std::iter::once(message)),
        (Ok(mut input), Framing::Whole) => {
            let outcome = input.read_whole(parser, args.parser.engine).and_then(|(text, parser)| {
                parser.validate(&text).map_err(|error| Message::new(&input.name, &error, (&text, 0)))
            });
            Box::new(outcome.err().into_iter())
        }
        (Ok(mut input), framing) => {
            input.show_progress(args.format == Format::Json);
            Box::new(records(&parser, framing, input).filter_map(Result::err))
        }
    }
}

fn records(parser: &Parser, framing: Framing, input: Input) -> impl Iterator<Item = Result<Value, Message>> + use<> {
    let name = input.name.clone();
    let mut stream: Stream<Input> =
        if framing == Framing::Lines { parser.lines(input) } else { parser.elements(input) };
    std::iter::from_fn(move || Some(stream.next()?.map_err(|error| Message::new(&name, &error, stream.buffered()))))
}
