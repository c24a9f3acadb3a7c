fn main() {
    // The passes recurse as deeply as in the native command. Pages that are never touched cost nothing.
    println!("cargo::rustc-link-arg-cdylib=-zstack-size={}", 256 << 20);
}
