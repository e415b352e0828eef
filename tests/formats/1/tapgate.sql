PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE audit (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    at REAL NOT NULL,
    kind INTEGER NOT NULL,
    subject INTEGER,
    origin TEXT,
    record TEXT NOT NULL
);
INSERT INTO "audit" VALUES(1,1797850800.385,1,NULL,NULL,'{"event_type":"paired","time":"2026-12-21T12:00:00.385+01:00"}');
INSERT INTO "audit" VALUES(2,1797850801.571,2,1,NULL,'{"event_type":"access_granted","reason":null,"uid":null,"person":null,"reader":"in","card_type":"mifare_classic_1k","door":"front","time":"2026-12-21T12:00:01.571+01:00"}');
INSERT INTO "audit" VALUES(3,1797850802.975,3,NULL,NULL,'{"event_type":"mode_changed","mode":"lockdown","by":"test","door":"front","time":"2026-12-21T12:00:02.975+01:00"}');
CREATE TABLE kinds (id INTEGER PRIMARY KEY, event_type TEXT, reason TEXT, door TEXT);
INSERT INTO "kinds" VALUES(1,'paired',NULL,NULL);
INSERT INTO "kinds" VALUES(2,'access_granted',NULL,'front');
INSERT INTO "kinds" VALUES(3,'mode_changed',NULL,'front');
CREATE TABLE state (
    kind TEXT NOT NULL,
    key TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (kind, key)
) WITHOUT ROWID;
INSERT INTO "state" VALUES('card','BD-32-30-63','{"epoch": 1797850801.075104, "blocked": false, "issued": {"format": 1, "kind": "classic", "key_version": 1, "sector": 4, "serial": 179787537532, "counter": 1}}');
INSERT INTO "state" VALUES('clock','mark','[1797850802.975104, false]');
INSERT INTO "state" VALUES('lockdown','front','true');
INSERT INTO "state" VALUES('log','id','"d06ccdc0a19d361a"');
INSERT INTO "state" VALUES('uses','ada','[0, {"d06ccdc0a19d361a": [1, 0]}]');
CREATE TABLE subjects (
    id INTEGER PRIMARY KEY, uid TEXT, person TEXT, uid_bucket INTEGER, person_bucket INTEGER
);
INSERT INTO "subjects" VALUES(1,'BD-32-30-63','ada',710,872);
CREATE INDEX kinds_by_name ON kinds (event_type, reason, door);
CREATE INDEX subjects_by_uid ON subjects (uid_bucket);
CREATE INDEX subjects_by_person ON subjects (person_bucket);
CREATE INDEX by_time ON audit (at);
CREATE INDEX by_kind ON audit (kind, at);
CREATE INDEX by_subject ON audit (subject, kind, at);
CREATE UNIQUE INDEX by_origin ON audit (origin) WHERE origin IS NOT NULL;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('audit',3);
COMMIT;
