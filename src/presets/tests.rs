//! Files as people leave them, and a folder that things go wrong with.

mod routes;
mod warnings;
mod waves;

use std::fs;

use super::{Entry, Folder, Library, Preset, factory, file};
use crate::params::{Id, Parameters};

const CLEAN: &str = r#"{
  "name": "Grün",
  "values": {
    "cutoff": "1.5 kHz",
    "resonance": "2.5",
    "slope": "48",
    "lfo_stereo": "90°",
    "lfo_sync": "true"
  }
}
"#;

fn library() -> (tempfile::TempDir, Library) {
    let home = tempfile::tempdir().unwrap();
    let library = Library::new(Folder(Some(home.path().join("Presets"))));
    (home, library)
}

/// The list, as another instance finds it.
fn scanned(folder: &Folder) -> Vec<Entry> {
    let mut library = Library::new(folder.clone());
    while library.update(0.0, false).is_some() {
        std::thread::yield_now();
    }
    library.entries().to_vec()
}

fn names(folder: &Folder) -> Vec<String> {
    scanned(folder).iter().map(Entry::name).collect()
}

/// In a new file at the top of the folder.
fn save(library: &mut Library, preset: &Preset) -> Entry {
    library.create(preset, &library.folder.path_of("").unwrap()).unwrap()
}

fn holder(library: &Library, name: &str) -> Option<Entry> {
    library.holder_of(name, None, library.folder.0.as_ref().unwrap())
}

#[test]
fn every_factory_file_is_listed_and_understood() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/presets");
    assert_eq!(factory::all().count(), fs::read_dir(folder).unwrap().count());
    assert!(
        factory::all().all(|preset| preset.extras.is_empty() && !preset.description.is_empty())
    );
    assert!(factory::all().all(|preset| preset.warning.is_none()));
    assert!(factory::all().next().unwrap().is_in_force(&Parameters::default()));
}

#[test]
fn an_edited_or_mailed_file_reads_as_a_clean_one() {
    let expected = file::read(CLEAN.as_bytes(), "").unwrap();
    let value = |id: Id| {
        id.spec()
            .kind
            .write(id.spec().kind.value(expected.travels.iter().find(|it| it.0 == id).unwrap().1))
    };
    assert_eq!([Id::Cutoff, Id::Resonance, Id::LfoSync].map(value), ["1.50 kHz", "Q 2.50", "On"]);

    let bare = |text: &str| {
        text.replace("\"2.5\"", "2.5").replace("\"48\"", "48").replace("\"true\"", "true")
    };
    let texts = [
        CLEAN.to_owned(),
        format!("\u{FEFF}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(' ', "\u{A0}"),
        CLEAN.replace('.', ","),
        CLEAN.replace("lfo_sync", "LFO Sync").replace("\"\n  }", "\",\n  }"),
        CLEAN.replace(" \"", " “").replace('"', "”"),
        format!("// Mine\n# \"for bass\"\n{CLEAN}/* the\nend */"),
        CLEAN.replace(",\n", ", // a \"remark\"\n").replace("\"\n  }", "\", # last\n  }"),
        bare(CLEAN).replace("true", "true // on"),
        format!("```json\n{CLEAN}```\n"),
        format!("Try {{this}}:\n\n~~~\n// Mine\n{CLEAN}~~~\nEnjoy!"),
        format!("```{}```", CLEAN.replace('\n', "")),
        bare(CLEAN),
        bare(CLEAN).replace('.', ",").replace(['\n', ' '], ""),
        bare(CLEAN).to_uppercase().replace("GRÜN", "Grün"),
    ];
    for text in texts {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(file::read(&bytes, ""), Ok(expected.clone()), "{text}");
        }
    }
    let latin1 = |text: &str| file::read(&text.chars().map(|c| c as u8).collect::<Vec<_>>(), "");
    assert_eq!(latin1(&CLEAN.replace('ü', "u")).unwrap().travels, expected.travels);
    assert_eq!(latin1(CLEAN).unwrap_err(), "Line 2 is not UTF-8. Save the file as that.");
}

#[test]
fn what_is_saved_reads_back_even_with_decimal_commas() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let travels = Id::ALL.map(|id| {
            let (kind, travel) =
                (id.spec().kind, [0.0, 1.0, random.f32(), random.f32().powi(8)][random.usize(..4)]);
            kind.travel(kind.value(travel))
        });
        let json = file::write(&Preset::new("x", |id| travels[id as usize]));
        for json in [json.replace('.', ","), json] {
            for (id, travel) in file::read(json.as_bytes(), "").unwrap().travels {
                assert!((travel - travels[id as usize]).abs() < 1e-6, "{id:?} in {json}");
            }
        }
    }
}

#[test]
fn no_damage_panics_the_reader() {
    let mut random = fastrand::Rng::with_seed(1);
    let pieces =
        ["\"", "“", "\\", ",", ":", "{", "}", "[", "é", "\0", "1", "\n", "/*", "#", "\n```"];
    let is_refused = |_: &usize| {
        let mut bytes = CLEAN.as_bytes().to_vec();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..bytes.len() - 3);
            bytes.splice(at..at + random.usize(..3), pieces[random.usize(..pieces.len())].bytes());
        }
        file::read(&bytes, "").is_err()
    };
    assert!((0..3000).filter(is_refused).count() > 2000);
    assert!(file::read("[".repeat(60_000).as_bytes(), "").is_err());
}

#[test]
fn a_damaged_file_is_listed_with_its_cause_and_harms_no_other() {
    let (home, library) = library();
    let folder = home.path().join("Presets");
    fs::create_dir_all(folder.join("f.json")).unwrap();
    let files = [
        ("a.json", CLEAN[..40].to_owned(), "The file ends too soon."),
        ("b.JSON", CLEAN.to_owned() + &" ".repeat(65_536), "The file is larger than 64 KiB."),
        ("c.json", CLEAN.replace("cutoff", "cutof"), "There is no setting called “cutof”."),
        ("d.json", CLEAN.replace("2.5", "lots"), "Resonance: Not a Q. Try 2.5 or Q 10."),
        ("e.json", CLEAN.replace("\"48\",", "\"48\""), "Line 7 is not valid JSON."),
    ];
    files.iter().for_each(|(name, text, _)| fs::write(folder.join(name), text).unwrap());
    ["z.json", "._z.json", "z.txt"]
        .iter()
        .for_each(|name| fs::write(folder.join(name), CLEAN).unwrap());

    let entries = scanned(&library.folder);
    assert_eq!((entries.len(), entries[0].name().as_str()), (6, "Grün"));
    for (entry, (name, _, cause)) in entries[1..].iter().zip(files) {
        assert_eq!((entry.name().as_str(), &entry.preset), (name, &Err(cause.to_owned())));
    }
}

#[test]
fn any_name_stays_a_name_and_stays_in_the_folder() {
    let (home, mut library) = library();
    let long = "🎛".repeat(64);
    let mut wanted = [
        "../x", "a/b", "a\\b", "a_b", "CON", "com1", "nul.txt", "..", ".hidden", "C:\\x", "\"?*",
        "🧈", &long,
    ];
    for name in wanted {
        assert!(holder(&library, name).is_none());
        assert_eq!(save(&mut library, &Preset::new(name, Id::default_travel)).name(), name);
        assert_eq!(holder(&Library::new(library.folder.clone()), name).unwrap().name(), name);
    }
    wanted.sort_by_key(|name| name.to_lowercase());
    assert_eq!(names(&library.folder), wanted);
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 1);
    assert_eq!(fs::read_dir(home.path().join("Presets")).unwrap().count(), wanted.len());
    assert!(home.path().join("Presets/CON_.json").exists());
}

#[test]
fn renaming_keeps_all_that_the_author_wrote() {
    let (_home, mut library) = library();
    let json =
        CLEAN.replace("\"values\"", "\"description\": \"Mine\", \"tags\": [1, 2], \"values\"");
    let preset = file::read(json.as_bytes(), "").unwrap();
    save(&mut library, &preset);
    library.rename(&holder(&library, "GRÜN").unwrap().path, " Blau ", None).unwrap();
    let [entry] = &scanned(&library.folder)[..] else { panic!("one file is left") };
    assert_eq!(entry.preset, Ok(Preset { name: "Blau".to_owned(), ..preset }));
    assert!(entry.path.ends_with("Blau.json"));
}

#[test]
fn renaming_keeps_what_was_ignored_and_so_the_warning() {
    const ROUTES: &str = r#"[{"source": "key", "target": "cutoff", "amount": "10 %",
        "source": "lfo", "target": "volume", "amount": "30 %", "rnage": "down", "note": "Slow"}]"#;

    // The second file needs mending before it is JSON.
    for values in [r#"{"mix": 50}"#, r#"{"mix": 50,5, } // Wet"#] {
        let (home, mut library) = library();
        let path = home.path().join("Old.json");
        fs::write(&path, format!("{{\"routes\": {ROUTES}, \"Name\": 7, \"values\": {values}\n}}"))
            .unwrap();
        let preset = library.folder.read(path.clone()).preset.unwrap();
        assert!(preset.warning.is_some());
        let renamed = library.rename(&path, "New", None).unwrap();
        assert_eq!(renamed.preset, Ok(Preset { name: "New".to_owned(), ..preset }));
        assert!(fs::read_to_string(renamed.path).unwrap().contains(ROUTES));
    }
}

#[test]
fn a_failed_write_leaves_everything_as_it_was() {
    let (home, mut library) = library();
    save(&mut library, &Preset::new("Kept", |_| 0.0));
    let kept = library.entries()[0].clone();
    let blocked = home.path().join("Presets/taken");
    fs::create_dir(&blocked).unwrap();
    assert!(library.rename(&kept.path, "Other", Some(&blocked)).is_err());
    assert!(library.rename(&kept.path, "  ", None).is_err());
    assert_eq!(scanned(&library.folder), [kept]);
    assert_eq!(fs::read_dir(home.path().join("Presets")).unwrap().count(), 2);
}

#[test]
fn a_comments_signs_mean_nothing_inside_a_value() {
    let json = r#"{"name": "a // b #1", "values": {"cutoff": C#4, "lfo_division": 1/8,}}"#;
    let clean = r#"{"name": "a // b #1", "values": {"cutoff": "C#4", "lfo_division": "1/8"}}"#;
    assert_eq!(file::read(json.as_bytes(), "").unwrap(), file::read(clean.as_bytes(), "").unwrap());
}

#[cfg(unix)]
#[test]
fn replacing_and_renaming_keep_permissions_and_links_and_a_new_file_is_ordinary() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let (home, mut library) = library();
    let mode = |path: &std::path::Path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    let real = home.path().join("real.json");
    fs::write(&real, CLEAN).unwrap();
    assert_eq!(mode(&save(&mut library, &Preset::new("New", |_| 0.0)).path), mode(&real));

    let link = home.path().join("Presets/link.json");
    symlink(&real, &link).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    library.replace(&Preset::new("Over", |_| 0.0), &link).unwrap();
    let renamed = library.rename(&link, "Again", None).unwrap();
    assert!(renamed.path.is_symlink() && renamed.file == "Again.json");
    assert_eq!(mode(&real), 0o640);
    library.rename(&real, "Last", Some(&renamed.path)).unwrap();
    assert_eq!(names(&library.folder), ["Last", "New"]);
}

#[cfg(unix)]
#[test]
fn subfolders_are_groups_and_no_loop_or_depth_holds_the_walk_up() {
    let (home, library) = library();
    let top = home.path().join("Presets");
    let deep = |depth: usize| top.join("d/".repeat(depth));
    fs::create_dir_all(deep(9)).unwrap();
    [0, 1, 8, 9].iter().for_each(|&depth| fs::write(deep(depth).join("a.json"), CLEAN).unwrap());
    std::os::unix::fs::symlink(&top, deep(1).join("loop")).unwrap();
    std::os::unix::fs::symlink(top.join("self"), top.join("self")).unwrap();
    let entries = scanned(&library.folder);
    assert_eq!(entries.iter().map(Entry::group).collect::<Vec<_>>(), ["", "d", "d/d/d/d/d/d/d/d"]);
    assert!(library.folder.list(|| true).is_cut_short && !entries[0].has_twin);
}

#[test]
fn a_huge_pack_is_cut_short_and_hides_none_of_the_users_own() {
    let (home, mut library) = library();
    save(&mut library, &Preset::new("Mine", |_| 0.0));
    let pack = home.path().join("Presets/A pack");
    fs::create_dir(&pack).unwrap();
    (0..10_050).for_each(|n| fs::write(pack.join(format!("{n}.json")), "").unwrap());
    let listing = library.folder.list(|| true);
    assert!(listing.is_cut_short);
    assert_eq!((listing.entries.len(), listing.entries[0].name().as_str()), (9999, "Mine"));
}

#[test]
fn a_click_keeps_every_star_that_a_damaged_file_still_holds() {
    let identities: Vec<_> = factory::all().take(3).map(Preset::factory_identity).collect();
    type Damage = fn(&[u8]) -> Vec<u8>;
    let damages: [Damage; 3] = [
        |bytes| bytes[..bytes.len() - 2].to_vec(),
        |bytes| [b"\xEF\xBB\xBF", bytes].concat(),
        |bytes| [bytes, b"\xFF\0 <<<<<<< theirs"].concat(),
    ];
    for damage in damages {
        let (home, mut library) = library();
        identities[..2].iter().for_each(|preset| library.star(preset, true).unwrap());
        let path = home.path().join("Presets/.stars");
        let damaged = damage(&fs::read(&path).unwrap());
        fs::write(&path, &damaged).unwrap();
        library.star(&identities[2], true).unwrap();
        assert!(identities.iter().all(|preset| library.is_starred(preset)));
        assert_eq!(fs::read(path.with_file_name(".stars.damaged")).unwrap(), damaged);
    }
}

#[test]
fn instances_that_star_at_the_same_moment_lose_none() {
    let (_home, library) = library();
    let identities: Vec<_> = factory::all().map(Preset::factory_identity).collect();
    std::thread::scope(|scope| {
        for share in identities.chunks(identities.len() / 3) {
            let mut instance = Library::new(library.folder.clone());
            scope.spawn(move || share.iter().for_each(|it| instance.star(it, true).unwrap()));
        }
    });
    let stars = library.folder.list(|| true).stars;
    assert_eq!(identities.iter().filter(|it| stars.has(it)).count(), identities.len());
}

#[test]
fn a_star_follows_its_preset_and_passes_to_no_other() {
    let (_home, mut library) = library();
    let deletions: [fn(&mut Library, &Entry); 2] = [
        |library, entry| library.delete(&entry.path).unwrap(),
        |_, entry| fs::remove_file(&entry.path).unwrap(),
    ];
    for (delete, name) in deletions.into_iter().zip(["One", "Two"]) {
        let first = save(&mut library, &Preset::new("Draft", |_| 0.0));
        library.star(&first.identity(), true).unwrap();
        let renamed = library.rename(&first.path, name, None).unwrap();
        assert!(library.is_starred(&renamed.identity()) && !library.is_starred(&first.identity()));
        delete(&mut library, &renamed);
        let namesake = save(&mut library, &Preset::new(name, |_| 0.0));
        assert!(namesake.file == renamed.file && !library.is_starred(&namesake.identity()));
    }
}

#[test]
fn a_refused_save_leaves_no_folder_behind() {
    let (home, mut library) = library();
    let folder = library.folder.path_of("Pack/Bass").unwrap();
    assert!(library.create(&Preset::new(" ", |_| 0.0), &folder).is_err());
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 0);
}

#[test]
fn an_unknown_field_is_kept_as_its_text() {
    let field = format!("[{}0]", "{\"\":0},".repeat(8000));
    let json = CLEAN.replace("\"values\"", &format!("\"junk\": {field}, \"values\""));
    let preset = file::read(json.as_bytes(), "").unwrap();
    assert_eq!(preset.extras["junk"], field);
    assert_eq!(file::read(file::write(&preset).as_bytes(), ""), Ok(preset));
}
