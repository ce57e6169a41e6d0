//! A small plot of given and predicted terms, or of terms over their law of growth: a PNG for mail, and SVG for the web.
//!
//! It has a transparent ground and mid-tone inks, so one image serves light and dark mode.
//! `plotters` knows no transparency in a bitmap, so each ink is drawn into a colour channel of its
//! own, and the channel's brightness becomes that ink's opacity.

use std::error::Error;
use std::sync::Once;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use plotters::prelude::*;

/// In CSS pixels. The image has twice as many, to be sharp on a phone.
pub const SHOWN_WIDTH: u32 = 520;
const SIZE: (u32, u32) = (2 * SHOWN_WIDTH, 440);

/// The colours of the given terms, the predicted ones and the axes, in the order of the channels.
const INKS: [[u8; 3]; 3] = [[0x2f, 0x81, 0xd6], [0xe0, 0x7b, 0x1a], [0x76, 0x80, 0x8c]];
const CHANNELS: [[u8; 3]; 3] = [[255, 0, 0], [0, 255, 0], [0, 0, 255]];
/// Steps of opacity: enough for smooth lettering.
const SHADES: u8 = 16;

/// Terms below 10^3 read better on a linear scale, however they grow.
const LINEAR_DECADES: f64 = 3.0;
/// A log scale suits terms whose largest is this many decades above the median. Cubes are 0.9.
const SKEW_DECADES: f64 = 1.0;
/// Beyond 10^±7 the labels of a linear scale no longer fit.
const LABEL_DECADES: f64 = 7.0;
/// With more points than this, joining them would hide them.
const JOINED_POINTS: usize = 80;
/// An origin beyond this is not labelled legibly, so places are counted from 1 instead.
const LARGEST_ORIGIN: u64 = 1_000_000;

/// Early terms that are further than this from their law would flatten the rest.
const SHOWN_RATIOS: std::ops::Range<f64> = 0.0..3.0;

#[derive(Clone, Debug)]
pub struct Plot {
    points: Vec<(f64, f64)>,
    given: usize,
    scale: Scale,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scale {
    Linear,
    Log,
    /// Linear from -1 to 1 and logarithmic beyond, for terms with zeros or signs.
    SignedLog,
    /// Linear, for terms over their law, with a line at 1.
    Ratio,
}

impl Plot {
    /// `origin` is the index of the first given term.
    pub fn new(origin: i64, given: &[&BigRational], predicted: &[BigRational]) -> Self {
        let terms: Vec<_> = given.iter().copied().chain(predicted).collect();
        let scale = Scale::suiting(&terms);
        let origin = if origin.unsigned_abs() <= LARGEST_ORIGIN { origin } else { 1 };
        let points = (origin..).zip(terms).map(|(n, term)| (n as f64, scale.height(term)));
        Self { points: points.collect(), given: given.len(), scale }
    }

    /// `None` unless the ratios can be seen to approach 1.
    pub fn of_ratios(ratios: &[(i64, f64)]) -> Option<Self> {
        let shown = ratios.iter().rev().take_while(|(_, ratio)| SHOWN_RATIOS.contains(ratio));
        let mut points: Vec<_> = shown.map(|&(n, ratio)| (n as f64, ratio)).collect();
        points.reverse();
        let is_telling = points.iter().filter(|(_, ratio)| (ratio - 1.0).abs() > 1e-3).count() >= 3;
        is_telling.then_some(Self { given: points.len(), points, scale: Scale::Ratio })
    }

    fn heights(&self) -> impl Iterator<Item = f64> {
        self.points.iter().map(|point| point.1).chain((self.scale == Scale::Ratio).then_some(1.0))
    }

    /// The CSS colour and the name of each kind of point in the plot.
    pub fn legend(&self) -> impl Iterator<Item = (String, &'static str)> {
        let kinds = if self.points.len() > self.given {
            2
        } else {
            usize::from(self.scale != Scale::Ratio)
        };
        let colours = INKS.iter().map(|[r, g, b]| format!("#{r:02x}{g:02x}{b:02x}"));
        colours.zip(["given", "predicted"]).take(kinds)
    }

    pub fn scale_name(&self) -> &'static str {
        match self.scale {
            Scale::Linear => "a(n) against n",
            Scale::Log => "a(n) against n, log scale",
            Scale::SignedLog => "a(n) against n, signed log scale",
            Scale::Ratio => "a(n) over its law of growth, which should tend to 1",
        }
    }

    pub fn png(&self) -> Result<Vec<u8>, Box<dyn Error>> {
        let mut channels = vec![0; (SIZE.0 * SIZE.1 * 3) as usize];
        self.draw(BitMapBackend::with_buffer(&mut channels, SIZE), CHANNELS)?;
        let pixels: Vec<u8> = channels.as_chunks().0.iter().map(palette_index).collect();
        let shades = || (0..SHADES).map(|shade| shade * (u8::MAX / (SHADES - 1)));
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, SIZE.0, SIZE.1);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_filter(png::Filter::NoFilter);
        encoder.set_palette(INKS.map(|ink| ink.repeat(SHADES.into())).concat());
        encoder.set_trns(INKS.iter().flat_map(|_| shades()).collect::<Vec<_>>());
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&pixels)?;
        writer.finish()?;
        Ok(bytes)
    }

    #[cfg(feature = "web")]
    pub fn svg(&self) -> Result<String, Box<dyn Error>> {
        let mut text = String::new();
        self.draw(SVGBackend::with_string(&mut text, SIZE), INKS)?;
        Ok(text)
    }

    fn draw<B: DrawingBackend<ErrorType: 'static>>(
        &self,
        backend: B,
        inks: [[u8; 3]; 3],
    ) -> Result<(), Box<dyn Error>> {
        let [given_ink, predicted_ink, axes] = inks.map(|[r, g, b]| RGBColor(r, g, b));
        static FONT: Once = Once::new();
        // Should the font be refused, drawing the first label fails and says so.
        FONT.call_once(|| {
            let _ =
                plotters::style::register_font("plot", FontStyle::Normal, dejavu::sans::regular());
        });
        let points = &self.points;
        let area = backend.into_drawing_area();
        let mut chart = ChartBuilder::on(&area)
            .margin(16)
            .x_label_area_size(50)
            .y_label_area_size(self.label_room())
            .build_cartesian_2d(
                padded(points.iter().map(|point| point.0), 0.025, 1.0),
                padded(self.heights(), 0.06, self.scale.least_span()),
            )?;
        chart
            .configure_mesh()
            .disable_x_mesh()
            .x_labels(9)
            .y_labels(6)
            .max_light_lines(0)
            .bold_line_style(axes.mix(0.3).stroke_width(1))
            .axis_style(axes.mix(0.7).stroke_width(1))
            .label_style(("plot", 36).into_font().color(&axes))
            .x_label_formatter(&|n| whole(*n).map(|n| n.to_string()).unwrap_or_default())
            .y_label_formatter(&|height| self.scale.label(*height))
            .draw()?;
        if self.scale == Scale::Ratio {
            let level = [chart.x_range().start, chart.x_range().end].map(|n| (n, 1.0));
            chart.draw_series(LineSeries::new(level, predicted_ink.stroke_width(2)))?;
        }
        let (given, predicted) = points.split_at(self.given);
        let joined = points.len() <= JOINED_POINTS;
        if joined {
            let onward = &points[self.given.saturating_sub(1)..];
            for (path, ink) in [(given, given_ink), (onward, predicted_ink)] {
                chart.draw_series(LineSeries::new(path.to_vec(), ink.mix(0.45).stroke_width(2)))?;
            }
        }
        let radius = if joined { 7 } else { 3 };
        for (points, ink) in [(given, given_ink), (predicted, predicted_ink)] {
            chart.draw_series(points.iter().map(|at| Circle::new(*at, radius, ink.filled())))?;
        }
        Ok(area.present()?)
    }

    fn label_room(&self) -> u32 {
        let labels = self.heights().map(|height| self.scale.label(height.round()));
        let widest = labels.map(|label| label.chars().count()).max().unwrap_or(0);
        30 + 20 * widest.clamp(if self.scale == Scale::Ratio { 5 } else { 3 }, 10) as u32
    }
}

impl Scale {
    fn suiting(terms: &[&BigRational]) -> Self {
        let nonzero = terms.iter().filter(|term| !term.is_zero());
        let mut sizes: Vec<_> = nonzero.map(|term| decades(term)).collect();
        sizes.sort_by(f64::total_cmp);
        let (Some(least), Some(most)) = (sizes.first(), sizes.last()) else {
            return Self::Linear;
        };
        let skewed = most - sizes[sizes.len() / 2] > SKEW_DECADES;
        let wide = most - least >= LINEAR_DECADES;
        if !(skewed && wide) && most.abs() < LABEL_DECADES {
            Self::Linear
        } else if terms.iter().all(|term| term.is_positive()) {
            Self::Log
        } else if *most > 0.0 {
            Self::SignedLog
        } else {
            Self::Linear
        }
    }

    fn height(self, term: &BigRational) -> f64 {
        let sign = if term.is_negative() { -1.0 } else { 1.0 };
        match self {
            _ if term.is_zero() => 0.0,
            Self::Log => decades(term),
            Self::SignedLog if decades(term) > 0.0 => sign * (1.0 + decades(term)),
            Self::Linear | Self::SignedLog | Self::Ratio => sign * 10f64.powf(decades(term)),
        }
    }

    /// A log axis spans two decades at least, so that it has a power of ten to label.
    fn least_span(self) -> f64 {
        if matches!(self, Self::Linear | Self::Ratio) { 0.01 } else { 2.0 }
    }

    fn label(self, height: f64) -> String {
        match (self, whole(height)) {
            (Self::Linear | Self::Ratio, _) => ((height * 1e4).round() / 1e4 + 0.0).to_string(),
            (_, None) => String::new(),
            (Self::Log, Some(exponent)) => power_of_ten(exponent),
            (Self::SignedLog, Some(0)) => "0".into(),
            (Self::SignedLog, Some(step @ 1..)) => power_of_ten(step - 1),
            (Self::SignedLog, Some(step)) => format!("-{}", power_of_ten(-step - 1)),
        }
    }
}

/// log10 of the size of a nonzero number, however many digits it has.
fn decades(number: &BigRational) -> f64 {
    let log10 = |integer: &BigInt| {
        let dropped = integer.bits().saturating_sub(64);
        let leading = (integer.magnitude() >> dropped).to_f64().unwrap_or(1.0);
        leading.log10() + dropped as f64 * std::f64::consts::LOG10_2
    };
    log10(number.numer()) - log10(number.denom())
}

fn whole(value: f64) -> Option<i64> {
    ((value - value.round()).abs() < 1e-6).then(|| value.round() as i64)
}

fn power_of_ten(exponent: i64) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
    match exponent {
        0 => "1".into(),
        1 => "10".into(),
        _ => "10".chars().chain(exponent.to_string().chars().map(raise)).collect(),
    }
}

/// The range of `values`, widened to `least_span` and then by a `share` of itself at each end.
fn padded(values: impl Iterator<Item = f64>, share: f64, least_span: f64) -> std::ops::Range<f64> {
    let span = values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    let (low, high) = span.unwrap_or_default();
    let least_span = if high > low { least_span } else { 2.0 };
    let padding = (least_span - (high - low)).max(0.0) / 2.0 + (high - low) * share;
    low - padding..high + padding
}

/// The brightest channel names the ink, and its brightness the shade.
fn palette_index(&[given, predicted, axes]: &[u8; 3]) -> u8 {
    let brightness = given.max(predicted).max(axes);
    let ink = if brightness == given {
        0
    } else if brightness == predicted {
        1
    } else {
        2
    };
    ink * SHADES + brightness / SHADES
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plot(given: &str, predicted: &str) -> Plot {
        let parse = |text: &str| -> Vec<BigRational> {
            text.split_whitespace().map(|term| term.parse().unwrap()).collect()
        };
        Plot::new(0, &parse(given).iter().collect::<Vec<_>>(), &parse(predicted))
    }

    /// Which of the three inks the picture holds at full strength.
    fn inks(plot: &Plot) -> [bool; 3] {
        let png = plot.png().unwrap();
        assert!(png.len() < 20_000, "{} bytes", png.len());
        let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        [1, 2, 3].map(|ink| pixels.contains(&(ink * SHADES - 1)))
    }

    #[test]
    fn the_scale_suits_the_terms() {
        assert_eq!(plot("1 4 9 16 25 36", "49 64").scale, Scale::Linear);
        assert_eq!(plot("1 2 6 24 120 720", "5040 40320").scale, Scale::Log);
        assert_eq!(plot("1 -24 252 -1472 4830 -6048 -16744 984480", "").scale, Scale::SignedLog);
        assert_eq!(plot("1 1/10 1/100 1/1000 1/10000 1/100000", "").scale, Scale::Log);
    }

    #[test]
    fn predicted_terms_have_an_ink_of_their_own() {
        assert_eq!(inks(&plot("1 2 6 24", "120 720")), [true, true, true]);
        assert_eq!(inks(&plot("1 2 6 24", "")), [true, false, true]);
    }

    #[test]
    fn ratios_are_drawn_against_1_where_they_approach_it() {
        let ratios = |ratio: fn(f64) -> f64| Vec::from_iter((1..40).map(|n| (n, ratio(n as f64))));
        let plot = Plot::of_ratios(&ratios(|n| 1.0 + 9.0 / n)).unwrap();
        assert_eq!((plot.points[0].0, inks(&plot)), (5.0, [true; 3]));
        assert!(Plot::of_ratios(&ratios(|_| 1.0)).is_none());
        assert!(Plot::of_ratios(&ratios(|n| n * n)).is_none());
    }

    #[test]
    fn degenerate_terms_still_plot() {
        let huge = "9".repeat(10_000);
        for terms in ["0 0 0 0", "7", &format!("{huge} {huge}"), &format!("-{huge} 0 1/{huge}")] {
            assert_eq!(inks(&plot(terms, "")), [true, false, true]);
        }
    }
}
