//! Some rows of one column, and what its type makes of their values.

use std::borrow::Cow;
use std::ops::Range;

use chrono::DateTime;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{ByteArray, DataType};
use parquet::schema::types::ColumnDescriptor;

use super::file::THING;
use crate::input::error::{Result, damaged};
use crate::input::limits;
use crate::input::rows::record::{CellKind, trim};

const NANOS_PER_SECOND: i64 = 1_000_000_000;

enum Values {
    Floats(Vec<f64>),
    Integers(Vec<i64>),
    /// Counts of so many nanoseconds since 1970.
    Moments(Vec<i64>, i64),
    /// All the bytes, and where each value starts and the last ends.
    Bytes(Vec<u8>, Vec<usize>),
}

pub struct Chunk {
    values: Values,
    levels: Levels,
}

#[derive(Default)]
struct Levels {
    /// Where each row's values start, and where the last one's end. It is empty if each row has one.
    starts: Vec<usize>,
    /// In nested lists, the values that start an innermost one.
    breaks: Vec<usize>,
}

impl Chunk {
    pub fn read(reader: &mut ColumnReader, column: &ColumnDescriptor, rows: usize) -> Result<Self> {
        let mut levels = Levels::default();
        macro_rules! take {
            ($reader:expr, $convert:expr) => {
                levels.read($reader, column, rows)?.into_iter().map($convert).collect()
            };
        }
        let is_unsigned = matches!(column.converted_type(), ConvertedType::UINT_32 | ConvertedType::UINT_64);
        let values = match reader {
            ColumnReader::DoubleColumnReader(reader) => Values::Floats(levels.read(reader, column, rows)?),
            ColumnReader::FloatColumnReader(reader) => Values::Floats(take!(reader, f64::from)),
            ColumnReader::Int32ColumnReader(reader) if is_unsigned => {
                Values::Integers(take!(reader, |bits| i64::from(bits as u32)))
            }
            ColumnReader::Int64ColumnReader(reader) if is_unsigned => {
                let values = levels.read(reader, column, rows)?;
                // As text, even the largest keep every digit.
                match values.iter().any(|&bits| bits < 0) {
                    true => joined(values.iter().map(|bits| bits.cast_unsigned().to_string()))?,
                    false => Values::Integers(values),
                }
            }
            ColumnReader::Int32ColumnReader(reader) => of_integers(take!(reader, i64::from), column),
            ColumnReader::Int64ColumnReader(reader) => {
                of_integers(levels.read(reader, column, rows)?, column)
            }
            ColumnReader::Int96ColumnReader(reader) => {
                Values::Moments(take!(reader, |moment| moment.to_micros()), 1000)
            }
            ColumnReader::BoolColumnReader(reader) => {
                joined(levels.read(reader, column, rows)?.iter().map(bool::to_string))?
            }
            ColumnReader::ByteArrayColumnReader(reader) => {
                of_bytes(levels.read(reader, column, rows)?, column)?
            }
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                of_bytes(take!(reader, ByteArray::from), column)?
            }
        };
        Ok(Self { values, levels })
    }

    #[inline]
    pub fn range(&self, row: usize) -> Range<usize> {
        self.levels.starts.get(row..row + 2).map_or(row..row + 1, |ends| ends[0]..ends[1])
    }

    pub fn starts_list(&self, index: usize) -> bool {
        self.levels.breaks.binary_search(&index).is_ok()
    }

    #[inline]
    pub fn number_at(&self, index: usize) -> Option<f64> {
        match &self.values {
            Values::Floats(values) => values.get(index).copied(),
            Values::Integers(values) => values.get(index).map(|&value| value as f64),
            _ => None,
        }
    }

    /// The row's value, if it has one and that is a number.
    #[inline]
    pub fn number(&self, row: usize) -> Option<f64> {
        Some(self.range(row)).filter(|range| range.len() == 1).and_then(|range| self.number_at(range.start))
    }

    #[inline]
    pub fn bytes(&self, row: usize) -> Option<&[u8]> {
        let Values::Bytes(bytes, starts) = &self.values else { return None };
        self.range(row).next().map(|index| &bytes[starts[index]..starts[index + 1]])
    }

    /// A list is written as in JSON.
    #[inline]
    pub fn cell(&self, row: usize) -> (Cow<'_, str>, CellKind) {
        match self.range(row) {
            range if range.is_empty() => Default::default(),
            range if range.len() == 1 => self.cell_at(range.start),
            range => {
                let texts: Vec<_> = range.map(|index| self.cell_at(index).0).collect();
                (format!("[{}]", texts.join(", ")).into(), CellKind::Text)
            }
        }
    }

    #[inline]
    fn cell_at(&self, index: usize) -> (Cow<'_, str>, CellKind) {
        match &self.values {
            Values::Floats(values) => (values[index].to_string().into(), CellKind::Number),
            Values::Integers(values) => (values[index].to_string().into(), CellKind::Number),
            Values::Moments(values, nanos) => (moment(values[index], *nanos).into(), CellKind::Date),
            Values::Bytes(bytes, starts) => {
                let bytes = &bytes[starts[index]..starts[index + 1]];
                (
                    str::from_utf8(bytes)
                        .map_or_else(|_| String::from_utf8_lossy(bytes), |text| trim(text).into()),
                    CellKind::Text,
                )
            }
        }
    }
}

impl Levels {
    /// Returns the values that are not null.
    fn read<T: DataType>(
        &mut self,
        reader: &mut ColumnReaderImpl<T>,
        column: &ColumnDescriptor,
        rows: usize,
    ) -> Result<Vec<T::T>> {
        let (mut defined, mut repeated, mut values) = (Vec::new(), Vec::new(), Vec::with_capacity(rows));
        let (count, ..) = reader.read_records(rows, Some(&mut defined), Some(&mut repeated), &mut values)?;
        if values.len() != rows || !repeated.is_empty() {
            let mut index = 0;
            for (at, &level) in defined.iter().enumerate() {
                let depth = repeated.get(at).copied().unwrap_or(0);
                self.starts.extend((depth == 0).then_some(index));
                self.breaks.extend((depth < column.max_rep_level()).then_some(index));
                index += usize::from(level == column.max_def_level());
            }
            self.starts.push(index);
        }
        if count != rows || ![0, rows + 1].contains(&self.starts.len()) {
            return Err(damaged(THING, "a column has fewer rows than the file"));
        }
        Ok(values)
    }
}

fn of_integers(values: Vec<i64>, column: &ColumnDescriptor) -> Values {
    let unit = match column.logical_type_ref() {
        Some(LogicalType::Timestamp(moment)) => Some(&moment.unit),
        Some(LogicalType::Time(time)) => Some(&time.unit),
        _ => None,
    };
    match (column.converted_type(), unit) {
        (ConvertedType::DECIMAL, _) => {
            Values::Floats(values.iter().map(|&digits| decimal(digits.into(), column)).collect())
        }
        (ConvertedType::DATE, _) => Values::Moments(values, 86_400 * NANOS_PER_SECOND),
        (ConvertedType::TIMESTAMP_MILLIS | ConvertedType::TIME_MILLIS, _) | (_, Some(TimeUnit::MILLIS)) => {
            Values::Moments(values, 1_000_000)
        }
        (ConvertedType::TIMESTAMP_MICROS | ConvertedType::TIME_MICROS, _) | (_, Some(TimeUnit::MICROS)) => {
            Values::Moments(values, 1000)
        }
        (_, Some(_)) => Values::Moments(values, 1),
        _ => Values::Integers(values),
    }
}

fn of_bytes(values: Vec<ByteArray>, column: &ColumnDescriptor) -> Result<Values> {
    let each = values.iter().map(ByteArray::data);
    Ok(match (column.converted_type(), column.logical_type_ref()) {
        (ConvertedType::DECIMAL, _) => Values::Floats(
            each.map(|bytes| {
                let sign = bytes.first().map_or(0, |&first| i128::from(first as i8 >> 7));
                let digits =
                    bytes.iter().try_fold(sign, |sum, &byte| Some(sum.checked_mul(256)? | i128::from(byte)));
                digits.map_or(f64::NAN, |digits| decimal(digits, column))
            })
            .collect(),
        ),
        (_, Some(LogicalType::Float16)) => Values::Floats(
            each.map(|bytes| bytes.try_into().map_or(f64::NAN, |bits| half::f16::from_le_bytes(bits).into()))
                .collect(),
        ),
        (_, Some(LogicalType::Uuid)) => {
            joined(each.map(|bytes| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>()))?
        }
        _ => joined(each)?,
    })
}

/// The parser's values share a count of references, over which the threads would fight.
fn joined(values: impl Iterator<Item = impl AsRef<[u8]>> + Clone) -> Result<Values> {
    /// Many rows can share one long text, and every piece under way has its copies.
    const COPIES: usize = 16;
    let size: usize = values.clone().map(|value| value.as_ref().len()).sum();
    limits::check_room(COPIES * size)?;
    let (mut bytes, mut starts) = (Vec::with_capacity(size), vec![0]);
    starts.extend(values.map(|value| {
        bytes.extend_from_slice(value.as_ref());
        bytes.len()
    }));
    Ok(Values::Bytes(bytes, starts))
}

/// Correctly rounded, as the same digits in a text would be.
fn decimal(digits: i128, column: &ColumnDescriptor) -> f64 {
    match column.type_scale() {
        scale @ 0..=18 if digits.unsigned_abs() < 1 << 53 => {
            digits as i64 as f64 / 10_i64.pow(scale as u32) as f64
        }
        scale => format!("{digits}e-{scale}").parse().unwrap_or(f64::NAN),
    }
}

/// As ISO 8601, so that it can name a facility or a group.
fn moment(count: i64, nanos: i64) -> String {
    let (nanos, second) = (i128::from(count) * i128::from(nanos), i128::from(NANOS_PER_SECOND));
    let seconds = nanos.div_euclid(second).try_into().unwrap_or(i64::MAX);
    let moment = DateTime::from_timestamp(seconds, nanos.rem_euclid(second) as u32);
    moment.map_or(count.to_string(), |moment| {
        moment.naive_utc().to_string().trim_end_matches(" 00:00:00").to_owned()
    })
}
