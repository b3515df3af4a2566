-- Format 1. Units are mm, kg, m, ha, degrees Celsius and WGS84 degrees; times are local.
-- A deleted record keeps its row, with deleted = 1, so that deleting can be undone and merged.

CREATE TABLE setting (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    value TEXT NOT NULL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE lake (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    area_ha REAL,
    mean_depth REAL,
    max_depth REAL,
    air_temperature REAL,
    south REAL,
    north REAL,
    west REAL,
    east REAL,
    abundance_threshold REAL,
    stocking_approach TEXT NOT NULL,
    notes TEXT NOT NULL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE area (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    lake_id TEXT REFERENCES lake DEFERRABLE INITIALLY DEFERRED,
    parent_id TEXT REFERENCES area DEFERRABLE INITIALLY DEFERRED,
    level TEXT NOT NULL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE species (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    length_type TEXT NOT NULL,
    min_length REAL,
    max_length REAL,
    smallest_to_tag REAL,
    recruitment_length REAL,
    max_growth_per_year REAL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE event (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    start_date TEXT NOT NULL CHECK (start_date = '' OR start_date IS date(start_date, '+0 days')),
    end_date TEXT NOT NULL CHECK (end_date = '' OR end_date IS date(end_date, '+0 days')),
    sequence INTEGER NOT NULL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE event_plan (
    id TEXT PRIMARY KEY,
    event_id TEXT REFERENCES event DEFERRABLE INITIALLY DEFERRED,
    lake_id TEXT REFERENCES lake DEFERRABLE INITIALLY DEFERRED,
    clip TEXT NOT NULL,
    target_fish INTEGER,
    expected_abundance REAL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE clip_code (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    meaning TEXT NOT NULL,
    synonyms TEXT NOT NULL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE tag_batch (
    id TEXT PRIMARY KEY,
    kind TEXT NOT NULL,
    "first" TEXT NOT NULL,
    "last" TEXT NOT NULL,
    colour TEXT NOT NULL,
    issued_to TEXT NOT NULL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE crew_member (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    initials TEXT NOT NULL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE waypoint (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    latitude REAL,
    longitude REAL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE saved_analysis (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    analysis TEXT NOT NULL,
    options TEXT NOT NULL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE sheet (
    id TEXT PRIMARY KEY,
    form TEXT NOT NULL,
    event_id TEXT REFERENCES event DEFERRABLE INITIALLY DEFERRED,
    lake_id TEXT REFERENCES lake DEFERRABLE INITIALLY DEFERRED,
    species_id TEXT REFERENCES species DEFERRABLE INITIALLY DEFERRED,
    date TEXT NOT NULL CHECK (date = '' OR date IS date(date, '+0 days')),
    crew TEXT NOT NULL,
    weather TEXT NOT NULL,
    daily_page TEXT NOT NULL,
    data_page TEXT NOT NULL,
    proofread_by TEXT NOT NULL,
    unreadable TEXT NOT NULL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE gear_set (
    id TEXT PRIMARY KEY,
    sheet_id TEXT REFERENCES sheet DEFERRABLE INITIALLY DEFERRED,
    event_id TEXT REFERENCES event DEFERRABLE INITIALLY DEFERRED,
    lake_id TEXT REFERENCES lake DEFERRABLE INITIALLY DEFERRED,
    area_id TEXT REFERENCES area DEFERRABLE INITIALLY DEFERRED,
    species_id TEXT REFERENCES species DEFERRABLE INITIALLY DEFERRED,
    row_order INTEGER NOT NULL,
    gear TEXT NOT NULL,
    trap TEXT NOT NULL,
    transect TEXT NOT NULL,
    pass_number INTEGER,
    latitude REAL,
    longitude REAL,
    depth REAL,
    set_date TEXT NOT NULL CHECK (set_date = '' OR set_date IS date(set_date, '+0 days')),
    set_time TEXT NOT NULL CHECK (set_time = '' OR set_time GLOB '[0-2][0-9]:[0-5][0-9]' AND set_time < '24'),
    pull_date TEXT NOT NULL CHECK (pull_date = '' OR pull_date IS date(pull_date, '+0 days')),
    pull_time TEXT NOT NULL CHECK (pull_time = '' OR pull_time GLOB '[0-2][0-9]:[0-5][0-9]' AND pull_time < '24'),
    tally INTEGER,
    other_catch TEXT NOT NULL,
    for_cpue INTEGER NOT NULL,
    notes TEXT NOT NULL,
    source_file TEXT NOT NULL,
    source_line INTEGER,
    extra TEXT NOT NULL,
    unreadable TEXT NOT NULL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE capture (
    id TEXT PRIMARY KEY,
    sheet_id TEXT REFERENCES sheet DEFERRABLE INITIALLY DEFERRED,
    set_id TEXT REFERENCES gear_set DEFERRABLE INITIALLY DEFERRED,
    event_id TEXT REFERENCES event DEFERRABLE INITIALLY DEFERRED,
    lake_id TEXT REFERENCES lake DEFERRABLE INITIALLY DEFERRED,
    area_id TEXT REFERENCES area DEFERRABLE INITIALLY DEFERRED,
    species_id TEXT REFERENCES species DEFERRABLE INITIALLY DEFERRED,
    row_order INTEGER NOT NULL,
    fish_number TEXT NOT NULL,
    date TEXT NOT NULL CHECK (date = '' OR date IS date(date, '+0 days')),
    time TEXT NOT NULL CHECK (time = '' OR time GLOB '[0-2][0-9]:[0-5][0-9]' AND time < '24'),
    latitude REAL,
    longitude REAL,
    gear TEXT NOT NULL,
    fork_length REAL,
    total_length REAL,
    weight REAL,
    floy_seen TEXT NOT NULL,
    floy_seen_colour TEXT NOT NULL,
    floy_given TEXT NOT NULL,
    floy_given_colour TEXT NOT NULL,
    pit_seen TEXT NOT NULL,
    pit_given TEXT NOT NULL,
    clips_seen TEXT NOT NULL,
    clips_given TEXT NOT NULL,
    recapture INTEGER,
    tag_lost INTEGER NOT NULL,
    fate TEXT NOT NULL,
    sex TEXT NOT NULL,
    age INTEGER,
    notes TEXT NOT NULL,
    link TEXT NOT NULL,
    source_file TEXT NOT NULL,
    source_line INTEGER,
    extra TEXT NOT NULL,
    unreadable TEXT NOT NULL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE acceptance (
    id TEXT PRIMARY KEY,
    rule TEXT NOT NULL,
    record TEXT NOT NULL,
    value TEXT NOT NULL,
    reason TEXT NOT NULL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE survey (
    id TEXT PRIMARY KEY,
    lake_id TEXT REFERENCES lake DEFERRABLE INITIALLY DEFERRED,
    species_id TEXT REFERENCES species DEFERRABLE INITIALLY DEFERRED,
    date TEXT NOT NULL CHECK (date = '' OR date IS date(date, '+0 days')),
    abundance REAL,
    abundance_se REAL,
    cpue REAL,
    cpue_se REAL,
    method TEXT NOT NULL,
    source TEXT NOT NULL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE summary_table (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    lake_id TEXT REFERENCES lake DEFERRABLE INITIALLY DEFERRED,
    species_id TEXT REFERENCES species DEFERRABLE INITIALLY DEFERRED,
    text TEXT NOT NULL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE temperature (
    id TEXT PRIMARY KEY,
    lake_id TEXT REFERENCES lake DEFERRABLE INITIALLY DEFERRED,
    date TEXT NOT NULL CHECK (date = '' OR date IS date(date, '+0 days')),
    time TEXT NOT NULL CHECK (time = '' OR time GLOB '[0-2][0-9]:[0-5][0-9]' AND time < '24'),
    depth REAL,
    celsius REAL,
    logger TEXT NOT NULL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE depth_area (
    id TEXT PRIMARY KEY,
    lake_id TEXT REFERENCES lake DEFERRABLE INITIALLY DEFERRED,
    depth REAL,
    area_ha REAL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE harvest (
    id TEXT PRIMARY KEY,
    lake_id TEXT REFERENCES lake DEFERRABLE INITIALLY DEFERRED,
    species_id TEXT REFERENCES species DEFERRABLE INITIALLY DEFERRED,
    year INTEGER,
    harvest REAL,
    catch REAL,
    effort REAL,
    respondents INTEGER,
    deleted INTEGER NOT NULL
) STRICT;

CREATE TABLE stocking (
    id TEXT PRIMARY KEY,
    lake_id TEXT REFERENCES lake DEFERRABLE INITIALLY DEFERRED,
    species_id TEXT REFERENCES species DEFERRABLE INITIALLY DEFERRED,
    date TEXT NOT NULL CHECK (date = '' OR date IS date(date, '+0 days')),
    number INTEGER,
    stage TEXT NOT NULL,
    mean_length REAL,
    deleted INTEGER NOT NULL
) STRICT;

CREATE INDEX capture_by_sheet ON capture (sheet_id);
CREATE INDEX capture_by_set ON capture (set_id) WHERE set_id IS NOT NULL;
CREATE INDEX capture_by_date ON capture (event_id, deleted, date);
CREATE INDEX capture_by_place ON capture (event_id, lake_id, deleted, species_id);
CREATE INDEX gear_set_by_sheet ON gear_set (sheet_id);
CREATE INDEX gear_set_by_trap ON gear_set (event_id, lake_id, trap);
CREATE INDEX acceptance_by_record ON acceptance (record);

-- The change log. Merging takes the union of two logs. A step comes after every step that it
-- follows; `position` has no other meaning, and differs from copy to copy.
CREATE TABLE step (
    position INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    label TEXT NOT NULL,
    author TEXT NOT NULL,
    laptop TEXT NOT NULL,
    made_at TEXT NOT NULL,
    undoes TEXT NOT NULL
) STRICT;

-- A record's first change has no `old`. It has no `new` either until the row is next written,
-- because until then the row itself says what was entered.
CREATE TABLE change (
    record TEXT NOT NULL,
    step_id TEXT NOT NULL REFERENCES step (id),
    table_name TEXT NOT NULL,
    parents TEXT NOT NULL,
    old TEXT,
    new TEXT,
    PRIMARY KEY (record, step_id)
) STRICT, WITHOUT ROWID;

CREATE INDEX change_by_step ON change (step_id);

-- Matches by name that an edit has rested on. Merging takes their union too.
CREATE TABLE firm_match (
    id TEXT NOT NULL,
    same_as TEXT NOT NULL,
    PRIMARY KEY (id, same_as)
) STRICT, WITHOUT ROWID;

-- The rest belongs to this copy of the file alone, and is never merged.

-- Each id that the last merge matched by name, and the id that stands for it.
CREATE TABLE alias (
    id TEXT PRIMARY KEY,
    same_as TEXT NOT NULL,
    firm INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

CREATE INDEX alias_by_target ON alias (same_as);
CREATE INDEX alias_not_firm ON alias (firm) WHERE firm = 0;

-- The records in whose log the last merge found a conflict, settled since or not.
CREATE TABLE disputed (
    record TEXT PRIMARY KEY,
    table_name TEXT NOT NULL
) STRICT;

CREATE TABLE undo_stack (
    position INTEGER PRIMARY KEY,
    label TEXT NOT NULL,
    step_id TEXT NOT NULL REFERENCES step (id),
    undone INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE INDEX undo_stack_by_state ON undo_stack (undone);

CREATE TABLE local_state (
    name TEXT PRIMARY KEY,
    value TEXT NOT NULL
) STRICT;

CREATE TABLE mark_index (
    entry TEXT NOT NULL,
    capture TEXT NOT NULL,
    PRIMARY KEY (entry, capture)
) STRICT, WITHOUT ROWID;
