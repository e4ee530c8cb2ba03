//! The ranges of camera paths and captions.

use super::checker::Checker;
use crate::scene::allowed::{COORDINATE_M, TIME_S, allowed};
use crate::scene::{CameraPath, FieldPath, Keyframe, Scene};

impl Checker {
    pub(super) fn film(&mut self, scene: &Scene) {
        let root = FieldPath::default();
        for (index, (path, camera)) in root.items("cameras", &scene.cameras).enumerate() {
            self.camera(&path, camera, scene);
            if scene.cameras[..index].iter().any(|earlier| earlier.name == camera.name) {
                self.refuse(path.field("name"), "an earlier camera has this name");
            }
        }
        for (path, caption) in root.items("captions", &scene.captions) {
            self.number(path.field("from"), caption.from, TIME_S);
            self.number(path.field("to"), caption.to, TIME_S);
            if caption.to <= caption.from {
                self.refuse(path.field("to"), "a caption must end later than it begins");
            }
        }
    }

    fn camera(&mut self, path: &FieldPath, camera: &CameraPath, scene: &Scene) {
        self.name(path.field("name"), &camera.name);
        if camera.keyframes.is_empty() {
            self.refuse(path.field("keyframes"), "a camera needs a keyframe");
        }
        let mut earlier_s = f64::NEG_INFINITY;
        for (path, keyframe) in path.items("keyframes", &camera.keyframes) {
            self.keyframe(&path, keyframe, scene);
            if std::mem::replace(&mut earlier_s, keyframe.time) >= keyframe.time {
                self.refuse(path.field("time"), "a keyframe must be later than the one before it");
            }
        }
    }

    fn keyframe(&mut self, path: &FieldPath, keyframe: &Keyframe, scene: &Scene) {
        self.number(path.field("time"), keyframe.time, TIME_S);
        self.number(path.field("field_of_view"), keyframe.field_of_view, allowed(5.0, 120.0, " degrees"));
        for (field, point) in [("eye", keyframe.eye), ("look_at", keyframe.look_at)] {
            point.into_iter().for_each(|value| self.number(path.field(field), value, COORDINATE_M));
        }
        if keyframe.eye == keyframe.look_at {
            self.refuse(path.field("look_at"), "a camera cannot look at the point where it is");
        }
        if let Some(name) = &keyframe.floor {
            self.problems.extend(scene.floor_called(name, path.field("floor")).err());
        }
    }
}
