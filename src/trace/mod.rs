//! Steps through a grammar one instruction at a time, where the engines only say yes or no.
//!
//! After a failed parse the tracer finds how far the text was valid and what could have come
//! next, so errors are the same on every engine and as exact in every dialect. It can also stop
//! at the end of a partial text and go on later, which is how streams find their records.

pub(crate) mod explain;
mod hints;
mod machine;
mod scout;
mod stall;

pub(crate) use machine::{Item, Step, Tracer, Window};
