# Every target does its own set-up. It needs Rust, and installs the rest.

BIN := target/release

.PHONY: build demo test lint system-packages

build: system-packages
	cargo build --release --locked

demo: build
	$(BIN)/numcert prove examples/kernels.claims -o target/kernels.cert
	$(BIN)/numcert-check target/kernels.cert --claims examples/kernels.claims

test: system-packages
	cargo test --workspace --locked

lint: system-packages
	cargo fmt --all --check
	cargo clippy --workspace --all-targets --locked -- -D warnings
	cargo check --locked -p numcert-checker --no-default-features

# The oracle builds GMP and MPFR from source.
system-packages:
	@scripts/need m4 m4
	@scripts/need cc gcc
