//! What each person looks like. It follows from their number, their role and their profile, and from nothing else.

use bevy::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::part::Part;
use crate::scene::Role;
use crate::sim::PersonId;

/// The height of the figure that the meshes are made for.
pub(in crate::view) const STANDARD_HEIGHT_M: f32 = 1.74;
const STANDARD_RADIUS_M: f32 = 0.2;
const CHILD_RADIUS_M: f32 = 0.175;

const SKINS: &[u32] = &[0xF6D3BC, 0xEFC3A2, 0xE3B08A, 0xD19A6E, 0xB57B50, 0x8D5A38, 0x6A422B];
const DARK_HAIR: &[u32] = &[0x1F1A19, 0x2E221D, 0x43301F];
const ANY_HAIR: &[u32] = &[0x241C19, 0x43301F, 0x5E3F24, 0x7C5630, 0xC79F58, 0xDDBE7C, 0x9C4A22];
const GREY_HAIR: &[u32] = &[0xE6E3DE, 0xBFBDBA, 0x94918F];
const TOPS: &[u32] = &[
    0xF2EFE8, 0xE8DCC2, 0x2F4A73, 0x4F86B8, 0x9CC3DE, 0x2E7F7A, 0x79A884, 0x5B7042, 0xB23A3A, 0x7D2E45, 0xE08F86,
    0xD9A93F, 0x7A629E, 0x3A3D45, 0x8D949C, 0xA9714B,
];
const UNDERSHIRTS: &[u32] = &[0xF5F3EE, 0xF5F3EE, 0xC9DAEA, 0x2A2C33, 0xE9D8A8];
const TROUSERS: &[u32] = &[0x2C3E5E, 0x41608A, 0x6584A8, 0x2A2C33, 0x54575E, 0xB8A483, 0x6B5642, 0xD9D2C1];
const SHOES: &[u32] = &[0x26242A, 0x4A3222, 0x7A5334, 0xECEAE4, 0x39455E];
const HATS: &[u32] = &[0xE6D3A0, 0xF0ECE0, 0xA83A34, 0x2F4A73];
const NAVY: Dye = Dye::hex(0x1E2A47);
const WHITE: Dye = Dye::hex(0xF7F7F4);

/// A colour as the shader takes it: in each byte, the square root of a linear channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(in crate::view) struct Dye([u8; 4]);

impl Dye {
    /// sRGB is near enough to a square root for clothes.
    pub const fn hex(code: u32) -> Self {
        let [_, red, green, blue] = code.to_be_bytes();
        Self([red, green, blue, 255])
    }
}

impl From<LinearRgba> for Dye {
    fn from(colour: LinearRgba) -> Self {
        Self(colour.to_f32_array().map(|linear| (linear.sqrt() * 255.0 + 0.5) as u8))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::view) enum Age {
    Child,
    Adult,
    Old,
}

/// What someone does with their hands while they stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::view) enum Habit {
    ArmsDown,
    HandsClasped,
    HandsBehind,
    HandOnHip,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::view) struct Looks {
    pub age: Age,
    /// Height, as a share of the standard figure's.
    pub scale: f32,
    /// Girth for that height, about 1.
    pub build: f32,
    pub habit: Habit,
    /// From 0 to 1, so that no two people move in time.
    pub quirk: f32,
    pub torso: Part,
    pub hips: Part,
    pub hairdo: Option<Part>,
    pub hat: Option<Part>,
    pub on_face: Option<Part>,
    pub on_torso: Option<Part>,
    pub has_cane: bool,
    pub dyes: Dyes,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::view) struct Dyes {
    pub skin: Dye,
    pub hair: Dye,
    pub top: Dye,
    /// What shows of a shirt under an open jacket.
    pub front: Dye,
    pub forearms: Dye,
    pub hips: Dye,
    pub thighs: Dye,
    pub shins: Dye,
    pub shoes: Dye,
    pub hat: Dye,
    /// Of a bag, a vest or an air bottle.
    pub gear: Dye,
}

impl Looks {
    /// Words in the profile's name, such as `children`, `women` or `over-50`, are heeded.
    pub fn of(person: PersonId, role: Role, profile: &str, radius_m: f32, is_at_sea: bool) -> Self {
        let dice = &mut Xoshiro256PlusPlus::seed_from_u64(u64::from(person.0));
        let profile = profile.to_lowercase();
        let says = |words: &[&str]| profile.split(|c: char| !c.is_alphanumeric()).any(|word| words.contains(&word));
        let is_frail = says(&["elderly", "seniors", "impaired"]);
        let age = if role == Role::Occupant && (says(&["child", "children", "pupils"]) || radius_m < CHILD_RADIUS_M) {
            Age::Child
        } else if is_frail || (profile.contains("over-50") && dice.random_bool(0.5)) {
            Age::Old
        } else {
            Age::Adult
        };
        let is_female = says(&["women", "female"]) || (!says(&["men", "male"]) && dice.random_bool(0.5));
        let mut looks = Self::in_plain_clothes(age, is_female, dice);
        if age != Age::Child {
            looks.build *= (radius_m / STANDARD_RADIUS_M).clamp(0.92, 1.12);
        }
        looks.has_cane = is_frail && dice.random_bool(0.4);
        match role {
            Role::Occupant => looks,
            Role::Staff if is_at_sea => looks.in_uniform(WHITE, NAVY, (Part::PeakedCap, WHITE), Part::Vest),
            Role::Staff => looks.in_uniform(NAVY, NAVY, (Part::PeakedCap, NAVY), Part::Vest),
            Role::Responder => {
                let (tunic, helmet) = (Dye::hex(0x9A7B45), Dye::hex(0xD8261C));
                looks.in_uniform(tunic, tunic, (Part::Helmet, helmet), Part::BreathingSet)
            }
        }
    }

    fn in_plain_clothes(age: Age, is_female: bool, dice: &mut Xoshiro256PlusPlus) -> Self {
        fn pick<T: Copy>(dice: &mut Xoshiro256PlusPlus, choices: &[T]) -> T {
            *choices.choose(dice).expect("there is always a choice")
        }
        let spread = dice.random::<f32>() - dice.random::<f32>();
        let height_m = match age {
            Age::Child => 1.22 + 0.2 * spread,
            _ => (if is_female { 1.66 } else { 1.78 }) + 0.14 * spread - if age == Age::Old { 0.04 } else { 0.0 },
        };
        let complexion = dice.random_range(0..SKINS.len());
        let hairs = match age {
            Age::Old => GREY_HAIR,
            _ if complexion < 3 => ANY_HAIR,
            _ => DARK_HAIR,
        };
        let [hair, top, undershirt, trousers, shoes, hat, gear] =
            [hairs, TOPS, UNDERSHIRTS, TROUSERS, SHOES, HATS, TOPS].map(|codes| Dye::hex(pick(dice, codes)));
        let skin = Dye::hex(SKINS[complexion]);
        let (has_jacket, has_skirt) = (dice.random_bool(0.35), is_female && dice.random_bool(0.4));
        let has_shorts = dice.random_bool(if age == Age::Child { 0.5 } else { 0.12 });
        let hips = if has_skirt && !has_jacket && dice.random_bool(0.6) { top } else { trousers };
        let hairdo = match (is_female, age) {
            (true, Age::Old) => Some(pick(dice, &[Part::Bob, Part::Bun, Part::Curls])),
            (true, _) => Some(pick(dice, &[Part::Bob, Part::Bun, Part::LongHair, Part::LongHair, Part::Ponytail])),
            (false, Age::Old) => pick(dice, &[None, Some(Part::ShortHair)]),
            (false, _) => Some(pick(dice, &[Part::ShortHair, Part::ShortHair, Part::Quiff, Part::Curls])),
        };
        let fits_a_hat = !matches!(hairdo, Some(Part::Curls | Part::Bun | Part::Quiff));
        let has_beard = !is_female && age != Age::Child && dice.random_bool(0.2);
        let has_glasses = dice.random_bool(if age == Age::Old { 0.5 } else { 0.12 });
        Self {
            age,
            scale: height_m / STANDARD_HEIGHT_M,
            build: dice.random_range(0.95..1.12) * if is_female && age != Age::Child { 0.95 } else { 1.03 },
            habit: pick(dice, &[Habit::ArmsDown, Habit::HandsClasped, Habit::HandsBehind, Habit::HandOnHip]),
            quirk: dice.random(),
            torso: if is_female && age != Age::Child { Part::Blouse } else { Part::Shirt },
            hips: if has_skirt { Part::Skirt } else { Part::Hips },
            hairdo,
            hat: (fits_a_hat && dice.random_bool(0.14)).then(|| pick(dice, &[Part::SunHat, Part::Cap])),
            on_face: has_beard.then_some(Part::Beard).or(has_glasses.then_some(Part::Glasses)),
            on_torso: (age != Age::Old && dice.random_bool(0.18)).then_some(Part::Rucksack),
            has_cane: false,
            dyes: Dyes {
                skin,
                hair,
                top,
                front: if has_jacket { undershirt } else { top },
                forearms: if has_jacket || dice.random_bool(0.45) { top } else { skin },
                hips,
                thighs: hips,
                shins: if has_skirt || has_shorts { skin } else { trousers },
                shoes,
                hat,
                gear,
            },
        }
    }

    fn in_uniform(self, top: Dye, trousers: Dye, (hat, hat_dye): (Part, Dye), gear: Part) -> Self {
        let dyes = Dyes {
            top,
            front: top,
            forearms: top,
            hips: trousers,
            thighs: trousers,
            shins: trousers,
            shoes: Dye::hex(SHOES[0]),
            hat: hat_dye,
            gear: Dye::hex(0xDDF024),
            ..self.dyes
        };
        let hairdo = Some(if self.torso == Part::Blouse { Part::Ponytail } else { Part::ShortHair });
        Self { hips: Part::Hips, hairdo, hat: Some(hat), on_torso: Some(gear), has_cane: false, dyes, ..self }
    }

    /// Dressed all in one colour, as an overlay has it.
    #[must_use]
    pub fn dyed(self, dye: Dye) -> Self {
        let [top, front, forearms, hips, thighs, shins, hat, gear] = [dye; 8];
        Self { dyes: Dyes { top, front, forearms, hips, thighs, shins, hat, gear, ..self.dyes }, ..self }
    }

    #[must_use]
    pub fn in_life_jacket(self) -> Self {
        Self { on_torso: Some(Part::LifeJacket), dyes: Dyes { gear: Dye::hex(0xFF6A13), ..self.dyes }, ..self }
    }

    /// A child's head is large for its body.
    pub fn head_scale(&self) -> f32 {
        self.scale.powf(-0.6)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hundred(role: Role, profile: &str) -> Vec<Looks> {
        (0..100).map(|id| Looks::of(PersonId(id), role, profile, 0.2, false)).collect()
    }

    #[test]
    fn no_two_of_a_hundred_adults_are_dressed_alike_and_all_are_taller_than_children() {
        let (adults, children) = (hundred(Role::Occupant, "adults"), hundred(Role::Occupant, "children"));
        for (index, adult) in adults.iter().enumerate() {
            assert!(adults[..index].iter().all(|other| other.dyes != adult.dyes));
            assert!(children.iter().all(|child| child.scale < adult.scale));
        }
    }

    #[test]
    fn the_profile_and_the_role_show() {
        assert!(hundred(Role::Occupant, "women-under-30").iter().all(|looks| looks.torso == Part::Blouse));
        assert!(hundred(Role::Occupant, "men-30-50").iter().all(|looks| looks.torso == Part::Shirt));
        assert!(hundred(Role::Occupant, "elderly").iter().all(|looks| looks.age == Age::Old));
        assert!(hundred(Role::Responder, "adults").iter().all(|looks| looks.hat == Some(Part::Helmet)));
        assert!(hundred(Role::Staff, "adults").iter().all(|looks| looks.on_torso == Some(Part::Vest)));
    }
}
