use bevy::{
    asset::uuid_handle,
    camera::CompositingSpace,
    core_pipeline::{
        core_2d::CORE_2D_DEPTH_FORMAT,
        tonemapping::{Tonemapping, get_lut_bind_group_layout_entries},
    },
    mesh::VertexBufferLayout,
    prelude::*,
    render::{
        render_resource::{
            binding_types::{texture_2d, uniform_buffer},
            *,
        },
        view::ViewUniform,
    },
    shader::ShaderDefVal,
};
use lightning_core::Joint;

pub const SHADER: Handle<Shader> = uuid_handle!("6c1f0b52-3a7e-4d59-9b0c-52e8a41d7f36");

#[derive(Resource)]
pub struct LightningPipeline {
    /// The view, the paints and Bevy's tonemapping table. The paints are a texture, as WebGL2 has no
    /// storage buffers.
    pub frame_layout: BindGroupLayoutDescriptor,
    pub layer_layout: BindGroupLayoutDescriptor,
}

impl Default for LightningPipeline {
    fn default() -> Self {
        let texels = || texture_2d(TextureSampleType::Float { filterable: false });
        let [table, sampler] = get_lut_bind_group_layout_entries();
        Self {
            frame_layout: BindGroupLayoutDescriptor::new(
                "lightning_frame",
                &BindGroupLayoutEntries::sequential(
                    ShaderStages::VERTEX,
                    (uniform_buffer::<ViewUniform>(true), texels(), table, sampler),
                ),
            ),
            layer_layout: BindGroupLayoutDescriptor::new(
                "lightning_max_layer",
                &BindGroupLayoutEntries::single(ShaderStages::FRAGMENT, texels()),
            ),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Pass {
    Additive,
    Alpha,
    /// Strips into a max layer.
    Max,
    /// The same, but for what opaque meshes hide. It needs as many samples as the scene.
    OccludedMax,
    /// A max layer onto the scene.
    Composite,
}

impl Pass {
    pub const ALL: [Self; 5] =
        [Self::Additive, Self::Alpha, Self::Max, Self::OccludedMax, Self::Composite];
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PipelineKey {
    pub pass: Pass,
    pub format: TextureFormat,
    pub samples: u32,
    pub hdr: bool,
    pub space: Option<CompositingSpace>,
    /// Without HDR there is no pass for it, and each shader grades its own colours.
    pub tonemapping: Option<Tonemapping>,
}

impl SpecializedRenderPipeline for LightningPipeline {
    type Key = PipelineKey;

    fn specialize(&self, key: PipelineKey) -> RenderPipelineDescriptor {
        let flags: [(&str, bool); 5] = [
            ("BLEND_ALPHA", key.pass == Pass::Alpha),
            ("BLEND_MAX", matches!(key.pass, Pass::Max | Pass::OccludedMax)),
            ("HDR", key.hdr),
            ("SRGB_OUTPUT", key.space == Some(CompositingSpace::Srgb)),
            ("OKLAB_OUTPUT", key.space == Some(CompositingSpace::Oklab)),
        ];
        let mut shader_defs: Vec<ShaderDefVal> =
            flags.iter().filter(|(_, set)| *set).map(|(name, _)| (*name).into()).collect();
        shader_defs.extend(key.tonemapping.into_iter().flat_map(tonemapping_defs));
        let (composite, has_depth): (bool, bool) =
            (key.pass == Pass::Composite, key.pass != Pass::Max);
        let mut layout: Vec<BindGroupLayoutDescriptor> = vec![self.frame_layout.clone()];
        layout.extend(composite.then(|| self.layer_layout.clone()));

        RenderPipelineDescriptor {
            label: Some("lightning".into()),
            layout,
            vertex: VertexState {
                shader: SHADER,
                shader_defs: shader_defs.clone(),
                entry_point: Some(if composite { "cover_view" } else { "extrude" }.into()),
                buffers: vec![joint_layout(0), joint_layout(2)],
            },
            // No face is culled, so mirrors and folds are drawn.
            primitive: PrimitiveState { topology: PrimitiveTopology::TriangleStrip, ..default() },
            depth_stencil: has_depth.then(|| DepthStencilState {
                format: CORE_2D_DEPTH_FORMAT,
                depth_write_enabled: Some(false),
                depth_compare: Some(CompareFunction::GreaterEqual),
                stencil: default(),
                bias: default(),
            }),
            multisample: MultisampleState {
                count: if has_depth { key.samples } else { 1 },
                ..default()
            },
            fragment: Some(FragmentState {
                shader: SHADER,
                shader_defs,
                entry_point: Some(if composite { "copy_layer" } else { "shade" }.into()),
                targets: vec![Some(ColorTargetState {
                    format: key.format,
                    blend: Some(blend_state(key.pass)),
                    write_mask: ColorWrites::ALL,
                })],
            }),
            ..default()
        }
    }
}

fn tonemapping_defs(tonemapping: Tonemapping) -> [ShaderDefVal; 4] {
    let method: &str = match tonemapping {
        Tonemapping::None => "NONE",
        Tonemapping::Reinhard => "REINHARD",
        Tonemapping::ReinhardLuminance => "REINHARD_LUMINANCE",
        Tonemapping::AcesFitted => "ACES_FITTED",
        Tonemapping::AgX => "AGX",
        Tonemapping::SomewhatBoringDisplayTransform => "SOMEWHAT_BORING_DISPLAY_TRANSFORM",
        Tonemapping::TonyMcMapface => "TONY_MC_MAPFACE",
        Tonemapping::BlenderFilmic => "BLENDER_FILMIC",
        Tonemapping::KhronosPbrNeutral => "PBR_NEUTRAL",
    };
    [
        "TONEMAP_IN_SHADER".into(),
        format!("TONEMAP_METHOD_{method}").into(),
        ShaderDefVal::UInt("TONEMAPPING_LUT_TEXTURE_BINDING_INDEX".into(), 2),
        ShaderDefVal::UInt("TONEMAPPING_LUT_SAMPLER_BINDING_INDEX".into(), 3),
    ]
}

/// The one buffer is bound twice, a joint apart, so each instance sees both ends of its segment.
fn joint_layout(first_location: u32) -> VertexBufferLayout {
    VertexBufferLayout {
        array_stride: size_of::<Joint>() as u64,
        step_mode: VertexStepMode::Instance,
        attributes: vec![
            VertexAttribute {
                format: VertexFormat::Float32x2,
                offset: 0,
                shader_location: first_location,
            },
            VertexAttribute {
                format: VertexFormat::Uint32x2,
                offset: 8,
                shader_location: first_location + 1,
            },
        ],
    }
}

fn blend_state(pass: Pass) -> BlendState {
    let add: BlendComponent = BlendComponent {
        src_factor: BlendFactor::One,
        dst_factor: BlendFactor::One,
        operation: BlendOperation::Add,
    };
    let max: BlendComponent = BlendComponent { operation: BlendOperation::Max, ..add };
    match pass {
        // Coverage builds up in alpha, which leaves a transparent target premultiplied.
        Pass::Additive | Pass::Composite => BlendState {
            color: add,
            alpha: BlendComponent { src_factor: BlendFactor::OneMinusDstAlpha, ..add },
        },
        Pass::Alpha => BlendState::PREMULTIPLIED_ALPHA_BLENDING,
        Pass::Max | Pass::OccludedMax => BlendState { color: max, alpha: max },
    }
}
