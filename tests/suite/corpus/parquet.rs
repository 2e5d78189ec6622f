//! Parquet files, in and out. The Python tests also hold the output against Arrow's reader.

use std::fs::File;
use std::sync::Arc;

use parquet::basic::Compression;
use parquet::data_type::{ByteArray, ByteArrayType, DoubleType, Int64Type};
use parquet::file::metadata::KeyValue;
use parquet::file::properties::WriterProperties;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;
use uncast::{Options, Session};

use crate::support::{BUNDLED, Folder, Run, assert_contains};

const SCHEMA: &str = "message corpus {
    required int64 id;
    optional binary goal (STRING);
    required double score;
    optional group messages (LIST) {
        repeated group list { optional group element { optional binary content (STRING); } }
    }
}";
const OLD: &str = "theorem t (n : ℕ) : (n : ℤ) < 3 := sorry";
const NEW: &str = "theorem t (n : ℕ) : n < 3 := sorry";

/// A row's id, its goal, and the contents of its messages.
type Row<'a> = (i64, Option<&'a str>, Vec<Option<&'a str>>);

fn parquet(rows: &[Row], group_rows: usize) -> Vec<u8> {
    let properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_key_value_metadata(Some(vec![KeyValue::new("source".into(), "a test".to_owned())]));
    let schema = Arc::new(parse_message_type(SCHEMA).unwrap());
    let mut file =
        SerializedFileWriter::new(Vec::new(), schema, Arc::new(properties.build())).unwrap();
    for rows in rows.chunks(group_rows) {
        let mut group = file.next_row_group().unwrap();
        for index in 0..4 {
            let mut column = group.next_column().unwrap().unwrap();
            for (id, goal, messages) in rows {
                let texts = |texts: &[Option<&str>]| -> Vec<ByteArray> {
                    texts.iter().flatten().map(|&text| text.into()).collect()
                };
                let mut defined: Vec<i16> =
                    messages.iter().map(|it| 3 + i16::from(it.is_some())).collect();
                defined.extend(messages.is_empty().then_some(1));
                let repeated: Vec<i16> = (0..defined.len()).map(|at| i16::from(at > 0)).collect();
                match index {
                    0 => column.typed::<Int64Type>().write_batch(&[*id], None, None),
                    1 => column.typed::<ByteArrayType>().write_batch(
                        &texts(&[*goal]),
                        Some(&[goal.is_some().into()]),
                        None,
                    ),
                    2 => column.typed::<DoubleType>().write_batch(&[*id as f64 / 3.0], None, None),
                    _ => column.typed::<ByteArrayType>().write_batch(
                        &texts(messages),
                        Some(&defined),
                        Some(&repeated),
                    ),
                }
                .unwrap();
            }
            column.close().unwrap();
        }
        group.close().unwrap();
    }
    file.into_inner().unwrap()
}

/// All that a file says, apart from how it is cut into row groups.
fn contents(folder: &Folder, name: &str) -> Vec<String> {
    let file = SerializedFileReader::new(File::open(folder.path(name)).unwrap()).unwrap();
    let (about, first) = (file.metadata().file_metadata(), file.metadata().row_group(0).column(1));
    let heading =
        format!("{:?}", (about.schema(), about.key_value_metadata(), first.compression()));
    let rows = file.get_row_iter(None).unwrap().map(|row| row.unwrap().to_string());
    [heading].into_iter().chain(rows).collect()
}

#[track_caller]
fn assert_writes(words: &str, old: &[Row], group_rows: usize, new: &[Row]) {
    let folder = Folder::with(&[]);
    folder.write("in.parquet", parquet(old, group_rows));
    folder.write("expected.parquet", parquet(new, 1_000));
    let run = folder.run(&format!("{words} in.parquet -o out.parquet"));
    assert_eq!(run.status, 0, "{}", run.stderr);
    assert!(contents(&folder, "out.parquet") == contents(&folder, "expected.parquet"), "{words}");
}

#[test]
fn a_column_or_a_message_is_rewritten_and_all_else_comes_back() {
    let rows = |goal, first, last| -> Vec<Row> {
        let row = |id| match id % 3 {
            0 => (id, Some(goal), vec![Some(first), None, Some(last)]),
            1 => (id, None, vec![None, Some(last)]),
            _ => (id, Some("⊢ True"), Vec::new()),
        };
        (0..20).map(row).collect()
    };
    let old = rows(OLD, OLD, OLD);
    assert_writes("normalize", &old, 7, &rows(NEW, OLD, OLD));
    assert_writes("normalize --field messages.content", &old, 7, &rows(OLD, NEW, NEW));
    assert_writes("normalize --field messages.-1.content", &old, 50, &rows(OLD, OLD, NEW));
    assert_writes("normalize --field messages.0.content", &old, 1, &rows(OLD, NEW, OLD));
}

#[test]
fn rows_are_removed_from_row_groups_of_any_size() {
    let row = |id| (id, (id % 1_000 == 7).then_some(OLD), vec![Some("hello"); id as usize % 3]);
    let old: Vec<Row> = (0..40_000).map(row).collect();
    let new: Vec<Row> = old.iter().filter(|row| row.0 == 7 || row.1.is_none()).cloned().collect();
    assert_writes("dedupe", &old, usize::MAX, &new);
    assert_writes("dedupe", &[row(7), row(1_007), row(8)], 1, &[row(7), row(8)]);
}

#[test]
fn it_is_known_by_its_bytes_in_a_stream_or_under_compression() {
    let bytes = parquet(&[(41, None, Vec::new()), (42, Some(OLD), Vec::new())], 1);
    let goal = BUNDLED.goals("anything", &bytes[..]).nth(1).unwrap();
    let result = Session::new().normalize(&goal, &Options::default());
    assert_eq!((&*result.id, result.line, result.text.as_deref()), ("42", 2, Some("n < 3")));
    let folder = Folder::with(&[]);
    folder.write("a.parquet.gz", super::inputs::gzipped(&bytes));
    assert_eq!(folder.run("normalize a.parquet.gz").stdout, "42: n < 3\n");
    assert_eq!(folder.run("normalize a.parquet.gz -o b.parquet").status, 0);
    assert_contains(&contents(&folder, "b.parquet")[2], NEW);
    assert_contains(&folder.run("normalize b.parquet -o c.jsonl").stderr, "nothing is converted");
    assert_contains(
        &folder.run("normalize b.parquet --field gaol").stderr,
        "id, goal, score, messages",
    );
}

#[test]
fn a_damaged_file_ends_in_results_or_plain_errors() {
    let bytes = parquet(&vec![(1, Some(OLD), vec![Some(OLD), None]); 6], 2);
    let folder = Folder::with(&[]);
    folder.write("cut.parquet", &bytes[..bytes.len() - 9]);
    let Run { status, stderr, .. } = folder.run("normalize cut.parquet -o out.parquet");
    assert_eq!((status, stderr.lines().count()), (2, 1), "{stderr}");
    assert!(stderr.contains("may be cut short") && !folder.path("out.parquet").exists());
    let (mut rng, mut session, mut counts) = (fastrand::Rng::with_seed(5), Session::new(), [0, 0]);
    for _ in 0..300 {
        let mut damaged = bytes.clone();
        damaged[rng.usize(4..bytes.len())] ^= 1 << rng.u8(..8);
        for goal in BUNDLED.goals("a.parquet", &damaged[..]).take(20) {
            let error = session.normalize(&goal, &Options::default()).error;
            assert!(error.iter().all(|it| it.line().is_some() && !it.cause().contains("internal")));
            counts[usize::from(error.is_some())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}
