# Every target does its own set-up. It needs Rust, and installs the rest.

BIN := target/release
DEV := target/debug
EMBEDDING := examples/embedding

.PHONY: build demo test test-rust test-c test-no-std test-python test-malachite test-long test-coq dist-test
.PHONY: test-promises
.PHONY: coq lint lint-rust lint-python bench fuzz mutants c-library wheel example-certificates system-packages python-tools clang
# The targets share one cargo folder.
.NOTPARALLEL:

build: system-packages
	cargo build --release --locked

demo: build
	$(BIN)/numcert prove examples/kernels.claims -o target/kernels.cert
	$(BIN)/numcert-check target/kernels.cert --claims examples/kernels.claims

# `make bench ONLY='kernels odes'` runs some of the sections.
bench: system-packages python-tools clang coq
	@scripts/need gappa gappa
	@test -e /usr/include/acb_calc.h || scripts/need acb_calc.h libflint-arb-dev
	cargo build --release --locked --bins --example reference_costs
	target/venv/bin/python bench/run.py $(ONLY)

# The library that checks the files of `numcert export`, in target/coq.
coq:
	@scripts/coq

c-library:
	cargo build --release --locked -p numcert-c

wheel: system-packages python-tools
	target/venv/bin/maturin build --release --locked --manifest-path crates/python/Cargo.toml --out target/wheels

test: test-rust test-c test-no-std test-python

test-rust: system-packages clang
	cargo test --workspace --locked --quiet

test-c: system-packages
	scripts/test-c

test-no-std:
	scripts/test-no-std

test-python: system-packages python-tools clang
	scripts/test-python

# These five take minutes, so they are not part of `make test`.
# `make test-long NUMCERT_SEED=7` tries other lies and expressions.
test-long: system-packages
	NUMCERT_ROUNDS=$${NUMCERT_ROUNDS:-50} cargo test -p numcert-tests --locked --quiet liar:: -- --nocapture

test-malachite: system-packages clang
	scripts/test-malachite

test-coq: system-packages coq
	scripts/test-coq

# It needs the history. `make test-promises ARCHIVE=FILE.tar.xz` also checks those stored certificates.
test-promises: system-packages
	scripts/test-promises $(ARCHIVE)

dist-test: system-packages clang
	@scripts/need git git
	scripts/dist-test

# `make fuzz SECONDS_EACH=60 ONLY=claims` is a short run of one target.
fuzz: system-packages
	scripts/fuzz $(ONLY)

# `make mutants OPTIONS=--help` lists the options.
mutants: system-packages python-tools
	@scripts/need git git
	@cargo mutants --version >/dev/null 2>&1 || cargo install --locked cargo-mutants
	PYTHONPATH=scripts target/venv/bin/python -m mutants $(OPTIONS)

lint: lint-rust lint-python

lint-python: python-tools
	scripts/lint-python

lint-rust: system-packages
	@cargo fmt --version >/dev/null && cargo clippy --version >/dev/null || rustup component add rustfmt clippy
	cargo fmt --all --check
	cargo fmt --manifest-path fuzz/Cargo.toml --check
	rustfmt --edition 2024 --check $(EMBEDDING)/no_std/check.rs
	cargo clippy --workspace --all-targets --locked --quiet -- -D warnings

example-certificates: system-packages
	cargo build --locked
	$(DEV)/numcert prove $(EMBEDDING)/sine.claims
	cargo run --locked -p numcert-example --example forge -- $(EMBEDDING)/sine.cert '2^-26' '2^-27' $(EMBEDDING)/forged.cert

# The oracle builds GMP and MPFR from source.
system-packages:
	@scripts/need m4 m4
	@scripts/need cc gcc

# `numcert import` and `numcert ulp` run it on C.
clang:
	@scripts/need clang clang

python-tools:
	@scripts/python-tools
