//! The colours that charts and the window share.

/// A colour for each exit, as red, green and blue. The first nine can be told apart by the colour-blind.
pub(crate) fn exit_colour(index: usize) -> [u8; 3] {
    const COLOURS: [u32; 9] =
        [0x0077BB, 0xEE7733, 0x009988, 0xCC3311, 0x33BBEE, 0xEE3377, 0x999933, 0xAA4499, 0x888888];
    let [_, red, green, blue] = COLOURS[index % COLOURS.len()].to_be_bytes();
    [red, green, blue]
}
