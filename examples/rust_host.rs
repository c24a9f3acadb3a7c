//! Runs pricing rules written in Scheme inside a Rust program: `cargo run --release --example rust_host`.

use std::time::Duration;

use schwa::{Error, Imports, Options, Program, Value};

const RULES: &str = r#"
(define-library (rules)
  (export total)
  (import (scheme base) (schwa host))
  (begin
    ;; An order is a list of (item count). A dozen of one item costs a tenth less.
    (define (line-total item count)
      (let ((cents (* count (host-call "price" item))))
        (if (>= count 12) (round (* cents 9/10)) cents)))
    (define (total order)
      (apply + (map (lambda (line) (apply line-total line)) order)))))
"#;

fn price(arguments: &[Value]) -> Result<Value, String> {
    match arguments {
        [Value::String(item)] if item == "egg" => Ok(30.into()),
        [Value::String(item)] if item == "loaf" => Ok(250.into()),
        _ => Err("we do not sell that".to_owned()),
    }
}

fn order(lines: &[(&str, i64)]) -> Value {
    Value::List(
        lines
            .iter()
            .map(|&(item, count)| Value::List(vec![item.into(), count.into()]))
            .collect(),
    )
}

fn main() -> Result<(), Error> {
    let limits = Options::default()
        .heap_limit(16 << 20)
        .time_limit(Duration::from_secs(5));
    let program = Program::compile("rules.sld", RULES, limits)?;
    let mut rules = program.instantiate(Imports::default().function("price", price))?;

    let total = rules.call("total", &[order(&[("egg", 12), ("loaf", 1)])])?;
    assert_eq!(total, Value::Integer(574));
    println!("total: {total:?}");

    let refusal = rules
        .call("total", &[order(&[("anvil", 1)])])
        .expect_err("an anvil has no price");
    println!("refused: {refusal}");
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
