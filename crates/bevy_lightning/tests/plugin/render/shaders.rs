//! Every shader variant can be translated for WebGL2, Metal and Direct3D, as wgpu does there.

use std::{collections::BTreeMap, fs, process::Command};

use bevy::{
    camera::CompositingSpace,
    core_pipeline::tonemapping::Tonemapping,
    reflect::{Typed, enums::DynamicEnum},
    render::render_resource::{RenderPipelineDescriptor, SpecializedRenderPipeline, TextureFormat},
    shader::{ShaderCache, ShaderCacheSource},
};
use bevy_lightning::internal::{LightningPipeline, PipelineKey, PipelineKind};
use naga::{
    Module, ShaderStage,
    back::{glsl, hlsl, msl, pipeline_constants::process_overrides},
    valid::{Capabilities, ValidationFlags, Validator},
};

use super::*;

/// Every combination of our own options, and each of Bevy's tonemappers once.
fn keys() -> Vec<PipelineKey> {
    let (format, samples) = (TextureFormat::Rgba16Float, 1);
    let mut keys = Vec::new();
    for kind in PipelineKind::ALL {
        for space in [None, Some(CompositingSpace::Srgb), Some(CompositingSpace::Oklab)] {
            for (hdr, tonemapping) in
                [(true, None), (false, None), (false, Some(Tonemapping::Reinhard))]
            {
                let key = PipelineKey {
                    kind,
                    has_ribbons: false,
                    format,
                    samples,
                    hdr,
                    space,
                    tonemapping,
                };
                keys.push(key);
                if matches!(kind, PipelineKind::Additive | PipelineKind::Alpha | PipelineKind::Max)
                {
                    keys.push(PipelineKey { has_ribbons: true, ..key });
                }
            }
        }
    }
    let plain = PipelineKey { hdr: false, ..keys[0] };
    let tonemappers = Tonemapping::type_info().as_enum().unwrap().variant_names().iter();
    keys.extend(tonemappers.map(|name| PipelineKey {
        tonemapping: Some(Tonemapping::from_reflect(&DynamicEnum::new(*name, ())).unwrap()),
        ..plain
    }));
    keys
}

/// Bevy's preprocessor, with our shaders and all that they import.
fn preprocessor() -> ShaderCache<Module, ()> {
    let parse = |_: &(), source: ShaderCacheSource, _: &_| {
        Ok(match source {
            ShaderCacheSource::Wgsl(text) => naga::front::wgsl::parse_str(&text).unwrap(),
            #[cfg(not(bevy_0_20))]
            ShaderCacheSource::Naga(module) => module,
            ShaderCacheSource::SpirV(_) => unreachable!(),
        })
    };
    #[cfg(not(bevy_0_20))]
    let mut cache = ShaderCache::new((), default(), wgpu::DownlevelFlags::all(), parse);
    #[cfg(bevy_0_20)]
    let mut cache = ShaderCache::new((), parse);

    let mut stage = Stage::cold(default(), |app| _ = app.add_plugins(LightningPlugin::default()));
    let camera = stage.camera;
    stage.entity(camera).insert(Tonemapping::Reinhard);
    stage.spawn(test_lightning());
    stage.warm_up();
    for (id, shader) in stage.world().resource::<Assets<Shader>>().iter() {
        cache.set_shader(id, shader.clone());
    }
    cache
}

/// The distinct translations, each with its stage and entry point, and a variant that gives it.
#[derive(Default)]
struct Translations {
    glsl: BTreeMap<String, Origin>,
    hlsl: BTreeMap<String, Origin>,
}

#[derive(Clone, Debug)]
struct Origin {
    stage: ShaderStage,
    entry_point: String,
    defs: String,
}

impl Translations {
    fn add(&mut self, module: &Module, origin: Origin) -> Result {
        let (stage, name) = (origin.stage, origin.entry_point.as_str());
        let info =
            Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(module)?;
        let (module, info) = process_overrides(module, &info, Some((stage, name)), &default())?;

        let mut text = String::new();
        let version = glsl::Version::Embedded { version: 300, is_webgl: true };
        let options = glsl::Options { version, ..default() };
        let entry = glsl::PipelineOptions {
            shader_stage: stage,
            entry_point: name.into(),
            multiview: None,
        };
        glsl::Writer::new(&mut text, &module, &info, &options, &entry, default())?.write()?;
        self.glsl.insert(text, origin.clone());

        let mut text = String::new();
        let written =
            hlsl::Writer::new(&mut text, &default(), &default()).write(&module, &info, None)?;
        let entry_point = written.entry_point_names[0].clone()?;
        self.hlsl.insert(text, Origin { entry_point, ..origin });

        // Only macOS has a compiler for MSL.
        let options = msl::Options { lang_version: (2, 0), ..default() };
        msl::write_string(&module, &info, &options, &default())?.1.entry_point_names[0].clone()?;
        Ok(())
    }
}

fn translate_all() -> Translations {
    let (mut cache, pipeline) = (preprocessor(), LightningPipeline::default());
    let (mut translations, mut done) = (Translations::default(), Vec::new());
    for key in keys() {
        let RenderPipelineDescriptor { vertex, fragment, .. } = pipeline.specialize(key);
        let fragment = fragment.unwrap();
        for (stage, shader, defs, name) in [
            (ShaderStage::Vertex, vertex.shader, vertex.shader_defs, vertex.entry_point),
            (ShaderStage::Fragment, fragment.shader, fragment.shader_defs, fragment.entry_point),
        ] {
            let variant = (shader.id(), defs.clone(), name.clone());
            if !done.contains(&variant) {
                done.push(variant);
                let module = cache.get(0, shader.id(), &defs).unwrap();
                let origin =
                    Origin { stage, entry_point: name.unwrap().into(), defs: format!("{defs:?}") };
                let added = translations.add(&module, origin.clone());
                added.unwrap_or_else(|error| panic!("{origin:?}: {error}"));
            }
        }
    }
    translations
}

/// Compiles a shader with glslang, the reference compiler.
fn validate(text: &str, origin: &Origin, flags: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    let name = if origin.stage == ShaderStage::Vertex { "shader.vert" } else { "shader.frag" };
    fs::write(folder.path().join(name), text).unwrap();
    let mut glslang = Command::new("glslangValidator");
    let output = glslang.current_dir(&folder).args(flags).arg(name).output();
    let output = output.expect("`scripts/test` installs glslang-tools");
    let errors = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success(), "{text}\n{}, {}:\n{errors}", origin.entry_point, origin.defs);
}

#[test]
fn every_variant_is_valid_in_the_language_of_every_platform() {
    let Translations { glsl, hlsl } = translate_all();
    assert!(glsl.len() > 50 && hlsl.len() > 50, "{}, {}", glsl.len(), hlsl.len());
    // The scripts install glslang only on Linux.
    if cfg!(target_os = "linux") {
        glsl.iter().for_each(|(text, origin)| validate(text, origin, &[]));
        for (text, origin) in &hlsl {
            validate(text, origin, &["-D", "-V", "-Od", "-e", &origin.entry_point]);
        }
    }
}
