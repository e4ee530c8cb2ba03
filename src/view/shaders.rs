//! The shaders. They are built into the program, so it needs no folder of assets.

use bevy::asset::uuid_handle;
use bevy::prelude::*;

macro_rules! shaders {
    ($($name:ident $file:literal $uuid:literal),* $(,)?) => {
        $(pub(super) const $name: Handle<Shader> = uuid_handle!($uuid);)*

        pub(super) fn plugin(app: &mut App) {
            let mut shaders = app.world_mut().resource_mut::<Assets<Shader>>();
            for (handle, source, file) in [$(($name, include_str!(concat!("../../assets/shaders/", $file)), $file)),*] {
                shaders.insert(&handle, Shader::from_wgsl(source, file)).expect("a UUID is always a valid id");
            }
        }
    };
}

shaders! {
    ITEMS "items.wgsl" "3c1f5a7e-6d0b-4e52-9b1c-8a47e2d90f63",
    DRAW_LIST "draw_list.wgsl" "59ee38f3-b95c-4731-8d71-a6ac1419b0f8",
    DISC "disc.wgsl" "d22cfb4d-859b-4fe3-9a7a-da31c04165cd",
    FIGURE "figure.wgsl" "7bf25f22-e8a8-4fd4-b42f-c3298cb2b973",
    FLAME "flame.wgsl" "703668ca-b8c7-4961-b300-29935f91e85f",
    SMOKE "smoke.wgsl" "357c5458-3700-4354-a3a8-d5113fbaa8f2",
    PHYSICAL "physical.wgsl" "0a714f6e-bc7c-486e-83c0-c0a9acff7f2c",
    FLOOR_MAP "floor_map.wgsl" "ac19789f-e8e6-4ae1-9416-af60897f69b1",
    LINE "line.wgsl" "1970803e-62bc-4711-a42a-a18155f62272",
    SURFACE "surface.wgsl" "faf6f8b0-51ef-4bb0-94b4-96a37ef18d9e",
}
