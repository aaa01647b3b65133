//! A byte for the preset and the options, one for the size limit, three read sizes, then a stream.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let &[choice, limit, first, second, third, ref stream @ ..] = bytes else { return };
    let [_, parser, _] = pegson_fuzz::engines(choice);
    let parser = if limit < 40 { parser.max_bytes(limit.into()) } else { parser };
    let sizes = [first % 8 + 1, second % 8, third].map(usize::from);
    pegson_fuzz::agreement::read_sizes_agree(&parser, stream, &sizes);
});
