//! Any text, as FPCore or as LLVM IR, gives an error that can be shown, or definitions that can be read.

#![no_main]

use numcert_checker::Claims;
use numcert_import::{Request, translate};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let file = if text.starts_with('(') { "input.fpcore" } else { "input.ll" };
    let request = Request { file: file.into(), function: Some("f".into()), ..Request::default() };
    match translate(&request, &text) {
        Ok(import) => {
            if let Err(error) = Claims::parse(&import.text) {
                assert!(
                    error.message().contains("deep") || error.message().contains("limit"),
                    "{error}\n{}",
                    import.text
                );
            }
        }
        Err(message) => assert!(!message.chars().any(|c| c.is_control() && c != '\n'), "{message:?}"),
    }
});
