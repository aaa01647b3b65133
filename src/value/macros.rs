//! The `json!` macro.

/// Builds a [`Value`](crate::Value) from JSON-like syntax.
///
/// A value can be any expression that converts into `Value`; pass a reference to keep the
/// original. A key is a string literal, a variable, or an expression in parentheses.
///
/// ```
/// let (name, scores) = ("Ada", vec![3, 5]);
/// let value = pegson::json!({"name": name, "scores": &scores, "best": [null, -1.5, 2 + 2]});
/// assert_eq!(value.to_string(), r#"{"name":"Ada","scores":[3,5],"best":[null,-1.5,4]}"#);
/// ```
#[macro_export]
macro_rules! json {
    (null) => { $crate::Value::Null };
    ([$($items:tt)*]) => { $crate::Value::Array($crate::__json_items!(() $($items)*)) };
    ({$($members:tt)*}) => { $crate::Value::Object($crate::__json_members!(() $($members)*)) };
    ($value:expr) => { $crate::Value::from($value) };
}

// In both helpers the first rule takes all that is left at once if every value is a single
// token tree, so that long literals stay clear of the compiler's recursion limit.

#[doc(hidden)]
#[macro_export]
macro_rules! __json_items {
    (($($done:tt)*) $($item:tt),* $(,)?) => {
        ::std::vec![$($crate::json!($done),)* $($crate::json!($item),)*]
    };
    (($($done:tt)*) $item:tt, $($rest:tt)*) => { $crate::__json_items!(($($done)* $item) $($rest)*) };
    (($($done:tt)*) $item:expr $(, $($rest:tt)*)?) => { $crate::__json_items!(($($done)* $item) $($($rest)*)?) };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __json_members {
    (($($known:tt $done:tt)*) $($key:tt : $value:tt),* $(,)?) => {
        <$crate::Object as ::std::iter::FromIterator<($crate::Key, $crate::Value)>>::from_iter([
            $(($crate::Key::from($known), $crate::json!($done)),)*
            $(($crate::Key::from($key), $crate::json!($value)),)*
        ])
    };
    (($($done:tt)*) $key:tt : $value:tt, $($rest:tt)*) => {
        $crate::__json_members!(($($done)* $key $value) $($rest)*)
    };
    (($($done:tt)*) $key:tt : $value:expr $(, $($rest:tt)*)?) => {
        $crate::__json_members!(($($done)* $key $value) $($($rest)*)?)
    };
}
