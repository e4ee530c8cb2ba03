// Reads a list from a texture, 16 bytes at a time.

#define_import_path muster::items

const ROW_TEXELS = 2048u;

fn words(items: texture_2d<u32>, index: u32) -> vec4<u32> {
    return textureLoad(items, vec2(index % ROW_TEXELS, index / ROW_TEXELS), 0);
}

fn floats(items: texture_2d<u32>, index: u32) -> vec4<f32> {
    return bitcast<vec4<f32>>(words(items, index));
}
