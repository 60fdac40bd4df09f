//! The render pipelines, their bind group layouts and their specialisation.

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
            binding_types::{sampler, texture_2d, uniform_buffer, uniform_buffer_sized},
            *,
        },
        view::ViewUniform,
    },
    shader::ShaderDefVal,
};
use lightning_core::Joint;

use super::halo_layer::uniforms::{TileBands, TileTable};
use crate::{compat::IDENTITY_TONEMAPPING, style::look::Blend};

pub const SHADER: Handle<Shader> = uuid_handle!("6c1f0b52-3a7e-4d59-9b0c-52e8a41d7f36");
pub const BLIT_SHADER: Handle<Shader> = uuid_handle!("b0d7c5a4-81f3-4e26-a9d8-37c64f2e1b95");
pub const LIMITER_SHADER: Handle<Shader> = uuid_handle!("3e9a6f14-52c8-4b7d-8f31-a6d0c94b27e5");
/// The halo layer's format. Hundreds of faint halos add up there, which eight bits would round
/// away.
pub const HALO_FORMAT: TextureFormat = TextureFormat::Rgba16Float;

/// The bind group layouts, from which each pipeline is specialised.
#[derive(Resource)]
pub struct LightningPipeline {
    /// Binds the view, the paints and Bevy's tonemapping LUT. The paints are a texture, because
    /// WebGL2 has no storage buffers.
    pub frame_layout: BindGroupLayoutDescriptor,
    /// Binds the table of the tiles that one draw call fills.
    pub tile_table_layout: BindGroupLayoutDescriptor,
    /// Binds a tile's bands, the halo layer and its sampler.
    pub halo_layer_layout: BindGroupLayoutDescriptor,
    /// Binds a ribbon's image and its sampler.
    pub image_layout: BindGroupLayoutDescriptor,
    /// Binds a layer that is copied to the scene.
    pub blit_layer_layout: BindGroupLayoutDescriptor,
    /// Binds the flash limiter's layer, its three history textures, and its uniform.
    pub limiter_layout: BindGroupLayoutDescriptor,
}

impl Default for LightningPipeline {
    fn default() -> Self {
        let texels = || texture_2d(TextureSampleType::Float { filterable: false });
        let image = || texture_2d(TextureSampleType::Float { filterable: true });
        let filtering = || sampler(SamplerBindingType::Filtering);
        let [lut, lut_sampler] = get_lut_bind_group_layout_entries();
        Self {
            frame_layout: BindGroupLayoutDescriptor::new(
                "lightning_frame",
                &BindGroupLayoutEntries::sequential(
                    ShaderStages::VERTEX_FRAGMENT,
                    (uniform_buffer::<ViewUniform>(true), texels(), lut, lut_sampler),
                ),
            ),
            halo_layer_layout: BindGroupLayoutDescriptor::new(
                "lightning_halo_layer",
                &BindGroupLayoutEntries::sequential(
                    ShaderStages::FRAGMENT,
                    (
                        uniform_buffer::<TileBands>(true).visibility(ShaderStages::VERTEX),
                        image(),
                        filtering(),
                    ),
                ),
            ),
            tile_table_layout: BindGroupLayoutDescriptor::new(
                "lightning_tile_table",
                &BindGroupLayoutEntries::single(
                    ShaderStages::VERTEX,
                    uniform_buffer::<TileTable>(true),
                ),
            ),
            image_layout: BindGroupLayoutDescriptor::new(
                "lightning_image",
                &BindGroupLayoutEntries::sequential(ShaderStages::FRAGMENT, (image(), filtering())),
            ),
            blit_layer_layout: BindGroupLayoutDescriptor::new(
                "lightning_max_layer",
                &BindGroupLayoutEntries::single(ShaderStages::FRAGMENT, texels()),
            ),
            limiter_layout: BindGroupLayoutDescriptor::new(
                "lightning_limiter",
                &BindGroupLayoutEntries::sequential(
                    ShaderStages::FRAGMENT,
                    (texels(), texels(), texels(), texels(), uniform_buffer_sized(false, None)),
                ),
            ),
        }
    }
}

/// What a pipeline draws, into which target, and with which blending.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum PipelineKind {
    /// Draws additive strips into the scene, or into the flash limiter's layer.
    Additive,
    /// Draws alpha-blended strips into the scene.
    Alpha,
    /// Draws strips into a max layer.
    Max,
    /// Like `Max`, but depth-tested against opaque meshes. It needs as many samples as the scene.
    OccludedMax,
    /// Adds a max layer to the scene.
    Composite,
    /// Draws additive wide halos into the halo layer.
    AdditiveHalos,
    /// Draws max-blended wide halos into the halo layer.
    MaxHalos,
    /// Draws alpha-blended wide halos into the halo layer.
    AlphaHalos,
    /// Draws alpha-blended strips into the flash limiter's layer, whose alpha holds how much of the
    /// background shows through.
    LimiterAlpha,
    /// Reads the flash limiter's layer, and writes the limited output and the next history.
    Limit,
    /// Darkens the scene where the flash limiter's output covers it.
    Darken,
    /// Adds the light of the flash limiter's output to the scene, after `Darken`.
    Lighten,
}

impl PipelineKind {
    /// Every kind.
    pub const ALL: [Self; 12] = [
        Self::Additive,
        Self::AdditiveHalos,
        Self::Alpha,
        Self::AlphaHalos,
        Self::Max,
        Self::OccludedMax,
        Self::Composite,
        Self::MaxHalos,
        Self::LimiterAlpha,
        Self::Limit,
        Self::Darken,
        Self::Lighten,
    ];

    fn blend(self) -> Blend {
        match self {
            Self::Additive | Self::Composite | Self::AdditiveHalos => Blend::Additive,
            Self::Limit | Self::Lighten => Blend::Additive,
            Self::Alpha | Self::AlphaHalos | Self::LimiterAlpha | Self::Darken => Blend::Alpha,
            _ => Blend::Max,
        }
    }

    fn draws_into_tile(self) -> bool {
        matches!(self, Self::AdditiveHalos | Self::AlphaHalos | Self::MaxHalos)
    }

    fn has_depth(self) -> bool {
        !self.draws_into_tile() && !matches!(self, Self::Max | Self::Limit)
    }
}

/// All that one pipeline depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PipelineKey {
    /// What it draws.
    pub kind: PipelineKind,
    /// Whether it can also draw ribbons, with an image. Only the kinds that draw strips have this variant.
    pub has_ribbons: bool,
    /// The format of the view's target.
    pub format: TextureFormat,
    /// The view's MSAA sample count.
    pub samples: u32,
    /// Whether the camera has HDR.
    pub hdr: bool,
    /// The colour space that the view is composited in.
    pub space: Option<CompositingSpace>,
    /// Set only without HDR, where Bevy has no tonemapping pass and each shader tonemaps its own
    /// output.
    pub tonemapping: Option<Tonemapping>,
}

impl SpecializedRenderPipeline for LightningPipeline {
    type Key = PipelineKey;

    fn specialize(&self, key: PipelineKey) -> RenderPipelineDescriptor {
        let PipelineKey { kind, .. } = key;
        let flags = [
            ("BLEND_ALPHA", kind.blend() == Blend::Alpha),
            ("BLEND_MAX", kind.blend() == Blend::Max),
            ("TILE", kind.draws_into_tile()),
            ("RIBBONS", key.has_ribbons),
            ("HDR", key.hdr),
            (
                "LINEAR_OUTPUT",
                !matches!(key.space, Some(CompositingSpace::Srgb | CompositingSpace::Oklab)),
            ),
            ("SRGB_OUTPUT", key.space == Some(CompositingSpace::Srgb)),
            ("OKLAB_OUTPUT", key.space == Some(CompositingSpace::Oklab)),
        ];
        let mut shader_defs: Vec<ShaderDefVal> =
            flags.iter().filter(|(_, set)| *set).map(|(name, _)| (*name).into()).collect();
        shader_defs.extend(key.tonemapping.into_iter().flat_map(tonemapping_defs));
        let joints = || vec![joint_layout(0), joint_layout(2)];
        let copy =
            |fragment| (BLIT_SHADER, fragment, vec![&self.blit_layer_layout], vec![blit_layout()]);
        let (shader, fragment, layouts, buffers) = match kind {
            PipelineKind::Composite => copy("copy"),
            _ if kind.draws_into_tile() => {
                (SHADER, "shade", vec![&self.frame_layout, &self.tile_table_layout], joints())
            }
            PipelineKind::Limit => {
                (LIMITER_SHADER, "limit", vec![&self.limiter_layout], vec![blit_layout()])
            }
            PipelineKind::Darken => copy("darken"),
            PipelineKind::Lighten => copy("lighten"),
            _ if key.has_ribbons => (
                SHADER,
                "shade",
                vec![&self.frame_layout, &self.halo_layer_layout, &self.image_layout],
                joints(),
            ),
            _ => (SHADER, "shade", vec![&self.frame_layout, &self.halo_layer_layout], joints()),
        };
        let has_depth = kind.has_depth();

        RenderPipelineDescriptor {
            label: Some("lightning".into()),
            layout: layouts.into_iter().cloned().collect(),
            vertex: VertexState {
                shader: shader.clone(),
                shader_defs: shader_defs.clone(),
                entry_point: Some("vertex".into()),
                buffers,
                ..default()
            },
            // No face is culled, so that mirrored and folded strips are drawn.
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
                shader,
                shader_defs,
                entry_point: Some(fragment.into()),
                targets: color_targets(key),
                ..default()
            }),
            ..default()
        }
    }
}

/// The formats of the flash limiter's output and of its three history textures, for a view's `format`.
pub fn limiter_formats(format: TextureFormat) -> [TextureFormat; 4] {
    // WebGPU promises only 32 bytes for the four together.
    let is_small = format.target_pixel_byte_cost().is_some_and(|bytes| bytes <= 8);
    let light = if is_small { format } else { TextureFormat::Rgba16Float };
    [light, light, TextureFormat::Rgba8Unorm, TextureFormat::Rgba8Unorm]
}

fn color_targets(PipelineKey { kind, format, .. }: PipelineKey) -> Vec<Option<ColorTargetState>> {
    if kind == PipelineKind::Limit {
        return limiter_formats(format).map(|it| Some(it.into())).into();
    }
    let mut blend = blend_state(kind.blend());
    if kind == PipelineKind::LimiterAlpha {
        blend.alpha.src_factor = BlendFactor::Zero;
    }
    let format = if kind.draws_into_tile() { HALO_FORMAT } else { format };
    vec![Some(ColorTargetState { format, blend: Some(blend), write_mask: ColorWrites::ALL })]
}

fn tonemapping_defs(tonemapping: Tonemapping) -> [ShaderDefVal; 4] {
    let method = match tonemapping {
        Tonemapping::Reinhard => "REINHARD",
        Tonemapping::ReinhardLuminance => "REINHARD_LUMINANCE",
        Tonemapping::AcesFitted => "ACES_FITTED",
        Tonemapping::AgX => "AGX",
        Tonemapping::SomewhatBoringDisplayTransform => "SOMEWHAT_BORING_DISPLAY_TRANSFORM",
        Tonemapping::TonyMcMapface => "TONY_MC_MAPFACE",
        Tonemapping::BlenderFilmic => "BLENDER_FILMIC",
        Tonemapping::KhronosPbrNeutral => "PBR_NEUTRAL",
        _ => IDENTITY_TONEMAPPING,
    };
    [
        "TONEMAP_IN_SHADER".into(),
        format!("TONEMAP_METHOD_{method}").into(),
        ShaderDefVal::UInt("TONEMAPPING_LUT_TEXTURE_BINDING_INDEX".into(), 2),
        ShaderDefVal::UInt("TONEMAPPING_LUT_SAMPLER_BINDING_INDEX".into(), 3),
    ]
}

/// The layout of one joint. The joint buffer is bound twice, one joint apart, so that each instance
/// reads both ends of its segment.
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

fn blit_layout() -> VertexBufferLayout {
    let formats = [VertexFormat::Float32x4, VertexFormat::Float32x4, VertexFormat::Float32];
    VertexBufferLayout::from_vertex_formats(VertexStepMode::Instance, formats)
}

fn blend_state(blend: Blend) -> BlendState {
    let add = BlendComponent {
        src_factor: BlendFactor::One,
        dst_factor: BlendFactor::One,
        operation: BlendOperation::Add,
    };
    let max = BlendComponent { operation: BlendOperation::Max, ..add };
    match blend {
        // Coverage builds up in alpha, which leaves a transparent target premultiplied.
        Blend::Additive => BlendState {
            color: add,
            alpha: BlendComponent { src_factor: BlendFactor::OneMinusDstAlpha, ..add },
        },
        Blend::Alpha => BlendState::PREMULTIPLIED_ALPHA_BLENDING,
        Blend::Max => BlendState { color: max, alpha: max },
    }
}
