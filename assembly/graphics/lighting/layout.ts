// How the lighting kernels lay out their numbers.

/** Lighting works on aligned squares of this side, so that a row of one channel is a vector of 16-bit lanes. */
@inline
export const BLOCK: i32 = 8;

/** A block of light is 8 rows, each a vector of red, one of green and one of blue. */
@inline
export const LIGHT_ROW: i32 = 48;


@inline
export const LIGHT_BLOCK: i32 = 384;

/** Light is counted in sixteenths of an output step. */
@inline
export const WHITE: f32 = 16 * 255.99;

/** A gain multiplies a surface's colour. This is a gain of 1, chosen so that (colour·128 · gain) >> 15 is light. */
@inline
export const UNIT_GAIN: f32 = (4096 * 255.99) / 255;

// A sample is the working record of four points of the surface, with a vector at each of these offsets.

/** The normal and the direction to the eye. x and y come in for z = 1, and `orient` makes them unit vectors. */
@inline
export const NORMAL_X: i32 = 0;


@inline
export const NORMAL_Y: i32 = 16;


@inline
export const NORMAL_Z: i32 = 32;


@inline
export const EYE_X: i32 = 48;


@inline
export const EYE_Y: i32 = 64;


@inline
export const EYE_Z: i32 = 80;
/** Eye · normal. */
@inline
export const FACING: i32 = 96;
/** How sharply the surface bends. */
@inline
export const VARIANCE: i32 = 112;
/** The material map's pixels. */
@inline
export const MATERIAL: i32 = 128;
/** The gains that the passes add to. */
@inline
export const RED: i32 = 144;


@inline
export const GREEN: i32 = 160;


@inline
export const BLUE: i32 = 176;
/** The address of the red of these points in a block of light, with `IS_CORNERS` if they are the block's corners. */
@inline
export const TARGET: i32 = 192;


@inline
export const IS_CORNERS: i32 = 1;
/** From here on, a pass's own. */
@inline
export const SPARE: i32 = 208;


@inline
export const SAMPLE: i32 = 288;
