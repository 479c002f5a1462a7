//! Line plots for the docs.

use std::path::{Path, PathBuf};

use plotters::prelude::*;

const COLORS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(86, 180, 233), RGBColor(213, 94, 0), RGBColor(230, 159, 0)];

pub struct Series {
    pub name: String,
    pub points: Vec<(f64, f64)>,
}

pub fn log_log(file_name: &str, title: &str, x_label: &str, y_label: &str, series: &[Series]) {
    let range = |coordinate: fn(&(f64, f64)) -> f64| {
        let values = series.iter().flat_map(|series| &series.points).map(coordinate);
        (values.clone().fold(f64::INFINITY, f64::min) / 1.5..values.fold(0.0, f64::max) * 2.0).log_scale()
    };
    let path = in_docs(file_name);
    let area = SVGBackend::new(&path, (640, 400)).into_drawing_area();
    area.fill(&WHITE).unwrap();
    let mut builder = ChartBuilder::on(&area);
    builder.caption(title, ("sans-serif", 20)).margin(12).x_label_area_size(45).y_label_area_size(60);
    let mut chart = builder.build_cartesian_2d(range(|point| point.0), range(|point| point.1)).unwrap();
    let plain = |value: &f64| format!("{}", *value as f32);
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(x_label).y_desc(y_label).label_style(("sans-serif", 15)).max_light_lines(0);
    mesh.x_label_formatter(&plain).y_label_formatter(&plain).x_labels(20).y_labels(20).draw().unwrap();
    for (series, color) in series.iter().zip(COLORS) {
        let line =
            LineSeries::new(series.points.iter().copied(), color.filled().stroke_width(2)).point_size(3);
        let sample = move |(x, y)| PathElement::new([(x, y), (x + 20, y)], color.stroke_width(2));
        chart.draw_series(line).unwrap().label(&series.name).legend(sample);
    }
    let is_rising = series[0].points.iter().max_by(|a, b| a.0.total_cmp(&b.0))
        == series[0].points.iter().max_by(|a, b| a.1.total_cmp(&b.1));
    let corner = if is_rising { SeriesLabelPosition::UpperLeft } else { SeriesLabelPosition::UpperRight };
    chart
        .configure_series_labels()
        .position(corner)
        .label_font(("sans-serif", 15))
        .background_style(WHITE)
        .draw()
        .unwrap();
}

/// One linear plot for each series, against whole numbers from 1.
pub fn side_by_side(file_name: &str, x_label: &str, series: &[Series]) {
    let path = in_docs(file_name);
    let area = SVGBackend::new(&path, (760, 280)).into_drawing_area();
    area.fill(&WHITE).unwrap();
    for (series, panel) in series.iter().zip(area.split_evenly((1, series.len()))) {
        let values = series.points.iter().map(|point| point.1);
        let (least, most) = (values.clone().fold(f64::INFINITY, f64::min), values.fold(0.0, f64::max));
        let margin = (most - least) / 5.0;
        let mut builder = ChartBuilder::on(&panel);
        builder
            .caption(&series.name, ("sans-serif", 18))
            .margin(12)
            .x_label_area_size(45)
            .y_label_area_size(55);
        let mut chart = builder
            .build_cartesian_2d(0.5..series.points.len() as f64 + 0.5, least - margin..most + margin)
            .unwrap();
        let mut mesh = chart.configure_mesh();
        mesh.x_labels(series.points.len()).x_label_formatter(&|x| format!("{x:.0}"));
        mesh.x_desc(x_label).label_style(("sans-serif", 15)).max_light_lines(0).y_labels(6).draw().unwrap();
        let points = series.points.iter().copied();
        chart.draw_series(LineSeries::new(points, COLORS[0].filled().stroke_width(2)).point_size(3)).unwrap();
    }
}

fn in_docs(file_name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").join(file_name)
}
