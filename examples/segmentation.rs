//! Separates a shape from its background in a noisy image, by a minimum cut. A stroke of the user's then erases
//! a speck, and the cut is repaired.

use std::fs::File;
use std::path::PathBuf;

use clap::Parser;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph_balanced_flow::MinCut;
use petgraph_balanced_flow::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

const SIDE: usize = 256;
/// What it costs to give two neighbouring pixels different labels.
const SMOOTHNESS: i32 = 45;
/// What it costs to contradict a stroke.
const STROKE: i32 = 10_000;

/// Separates a shape from its background in a generated image.
#[derive(Parser)]
struct Options {
    /// Where to write the image, the result and the result after the stroke side by side, as a PNG [default: segmentation.png in
    /// the temporary directory]
    picture: Option<PathBuf>,
}

fn is_in_ring(pixel: usize) -> bool {
    let [x, y] = [pixel % SIDE, pixel / SIDE].map(|coordinate| coordinate as f64 / SIDE as f64 - 0.5);
    (0.15..0.33 + 0.06 * (5.0 * y.atan2(x)).sin()).contains(&x.hypot(y))
}

/// A bright spot that is not part of the shape.
fn is_in_speck(pixel: usize) -> bool {
    ((pixel % SIDE) as f64 - 30.0).hypot((pixel / SIDE) as f64 - 30.0) < 16.0
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = Options::parse().picture.unwrap_or_else(|| std::env::temp_dir().join("segmentation.png"));
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let noisy = |pixel| if is_in_ring(pixel) || is_in_speck(pixel) { 150 } else { 106 } + rng.random_range(-100..=100);
    let image: Vec<i32> = (0..SIDE * SIDE).map(noisy).collect();

    // A pixel is tied to the terminal that its brightness suggests, and to its neighbours. Its tie to the other
    // terminal is there too, since capacities can change later but edges cannot.
    let mut graph = UnGraph::<(), i32>::default();
    let pixels: Vec<NodeIndex> = image.iter().map(|_| graph.add_node(())).collect();
    let (bright, dark, mut ties_to_dark) = (graph.add_node(()), graph.add_node(()), Vec::new());
    for (index, (&pixel, &brightness)) in pixels.iter().zip(&image).enumerate() {
        graph.add_edge(bright, pixel, (brightness - 128).max(0));
        ties_to_dark.push(graph.add_edge(dark, pixel, (128 - brightness).max(0)));
        if index % SIDE > 0 {
            graph.add_edge(pixel, pixels[index - 1], SMOOTHNESS);
        }
        if index >= SIDE {
            graph.add_edge(pixel, pixels[index - SIDE], SMOOTHNESS);
        }
    }
    let mut live = graph.flow_network(|edge| *edge.weight())?.incremental(bright, dark)?;
    let labels_of =
        |cut: MinCut<_, _, _>| pixels.iter().map(|&pixel| cut.contains(pixel)).collect::<Vec<bool>>();
    let labels = labels_of(live.min_cut()?);

    for pixel in (0..SIDE * SIDE).filter(|&pixel| is_in_speck(pixel) && pixel / SIDE % 4 == 0) {
        live.set_capacity(ties_to_dark[pixel], STROKE)?;
    }
    let corrected = labels_of(live.min_cut()?);

    let percent_right = |label: &dyn Fn(usize) -> bool| {
        100.0 * (0..SIDE * SIDE).filter(|&pixel| label(pixel) == is_in_ring(pixel)).count() as f64
            / (SIDE * SIDE) as f64
    };
    println!("Pixels right by brightness alone: {:.1}%", percent_right(&|pixel| image[pixel] > 128));
    println!("Pixels right by the minimum cut:  {:.1}%", percent_right(&|pixel| labels[pixel]));
    println!("Pixels right after the stroke:    {:.1}%", percent_right(&|pixel| corrected[pixel]));
    println!(
        "The repair touched {} arcs; the graph has {}.",
        live.stats().repair_work,
        2 * graph.edge_count()
    );

    let mut picture = Vec::new();
    for row in (0..SIDE).map(|row| row * SIDE..(row + 1) * SIDE) {
        picture.extend(image[row.clone()].iter().map(|&brightness| brightness as u8));
        let results = labels[row.clone()].iter().chain(&corrected[row]);
        picture.extend(results.map(|&is_bright| if is_bright { 255 } else { 0 }));
    }
    png::Encoder::new(File::create(&path)?, 3 * SIDE as u32, SIDE as u32)
        .write_header()?
        .write_image_data(&picture)?;
    println!("Wrote {}", path.display());
    Ok(())
}
