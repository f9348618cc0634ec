//! Changes one part of a body, and keeps the length prefixes right.

use bincode::config::{self, Config};
use libfuzzer_sys::fuzzer_mutate;

/// The statements and the proofs. A `String` is encoded as its bytes are, and these need not stay UTF-8.
type Body = (Vec<u8>, Vec<Vec<u8>>);

/// What a length prefix grows by when it passes 250.
const PREFIX_GROWTH: usize = 2;
const PADDING: usize = 16;

fn layout() -> impl Config {
    config::standard().with_limit::<{ 1 << 22 }>()
}

/// Mutates `data[..size]` in place, and gives its new size.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    // libFuzzer's seeds come from a weak generator.
    let [by_part, pads, low, high, ..] = *blake3::hash(&seed.to_le_bytes()).as_bytes();
    let choice = u16::from_le_bytes([low, high]).into();
    if by_part % 2 == 0
        && let Some(body) = with_one_part_mutated(&data[..size], max_size, choice, pads % 4 == 0)
    {
        data[..body.len()].copy_from_slice(&body);
        return body.len();
    }
    fuzzer_mutate(data, size, max_size)
}

fn with_one_part_mutated(bytes: &[u8], max_size: usize, choice: usize, pads: bool) -> Option<Vec<u8>> {
    let ((mut text, mut proofs), _): (Body, _) =
        bincode::decode_from_slice(bytes, layout()).ok().filter(|&(_, length)| length == bytes.len())?;
    let room = max_size.checked_sub(bytes.len())?.saturating_sub(PREFIX_GROWTH + PADDING);
    let index = choice % (proofs.len() + 1);
    if let Some(proof) = proofs.get_mut(index) {
        mutate_part(proof, room)?;
        // Zeros may follow a proof, and let it decode if it now has more fields.
        proof.resize(proof.len() + if pads { PADDING } else { 0 }, 0);
    } else {
        mutate_part(&mut text, room)?;
    }
    bincode::encode_to_vec((text, proofs), layout()).ok().filter(|body| body.len() <= max_size)
}

fn mutate_part(part: &mut Vec<u8>, room: usize) -> Option<()> {
    let size = part.len();
    let max_size = Some(size + room).filter(|&max_size| max_size > 0)?;
    part.resize(max_size, 0);
    let size = fuzzer_mutate(part, size, max_size);
    part.truncate(size);
    Some(())
}
