//! Sets of run-time types as TypeScript types. Wherever a value may cross as a handle, that is `Value`.

use crate::types::*;

pub const UNKNOWN: &str = "Value";
/// What a procedure gives if an exact integer may outgrow a number. Its caller knows best if it does.
pub const NUMERIC: &str = "N";
pub const NUMERIC_PARAMETER: &str = "<N extends number | bigint = number>";

const FUNCTION: &str = "((...values: Value[]) => Value)";

/// What JavaScript may pass where Scheme needs one of these types.
pub fn taken(types: Type) -> String {
    let number = if types.overlaps(INTEGER) {
        "number | bigint"
    } else {
        "number"
    };
    let names = [
        (NUMBER, number),
        (STRING, "string"),
        (BOOLEAN, "boolean"),
        (PAIR | NULL, "readonly Value[]"),
        (BYTEVECTOR, "Uint8Array"),
        (PROCEDURE, FUNCTION),
    ];
    union(types, &names)
}

/// What JavaScript gets for one of these types. `large` names an integer of any size.
pub fn given(types: Type, large: &str) -> String {
    // A pair alone may well be dotted, but one that may also be the empty list is taken for a list.
    let lists = if types.overlaps(NULL) {
        PAIR | NULL
    } else {
        NULL
    };
    // Arithmetic on arguments from JavaScript, which has no complex numbers, makes none.
    let is_any_number = NUMBER.within(types);
    let numbers = if is_any_number { NUMBER } else { REAL };
    let names = [
        (
            numbers,
            if types.overlaps(BIGNUM) {
                large
            } else {
                "number"
            },
        ),
        (STRING, "string"),
        (BOOLEAN, "boolean"),
        (lists | VECTOR, "Value[]"),
        (BYTEVECTOR, "Uint8Array"),
        (PROCEDURE, FUNCTION),
        (VOID, if types == VOID { "void" } else { "undefined" }),
    ];
    union(types, &names)
}

fn union(types: Type, names: &[(Type, &str)]) -> String {
    let named = names.iter().fold(NEVER, |all, &(part, _)| all | part);
    if types == NEVER || !types.within(named) {
        return UNKNOWN.into();
    }
    let present = names.iter().filter(|(part, _)| part.overlaps(types));
    let present: Vec<&str> = present.map(|&(_, name)| name).collect();
    present.join(" | ")
}
