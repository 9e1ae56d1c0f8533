CREATE VIEW works AS
SELECT e.id, e.volume, e.number, e.type, e.creators, e.title, e.source, e.year, e.page_count,
       (SELECT subject FROM entry_subjects s WHERE s.entry_id = e.id AND s.distance = 0) AS subject,
       (SELECT coalesce(nullif(p.printed_number, ''), p.name)
        FROM regions r JOIN pages p ON p.volume = r.volume AND p.position = r.page
        WHERE r.entry_id = e.id AND r.position = 0) AS page,
       e.confidence, e.status, e.text, e.sort_key
FROM entries e;

CREATE VIEW person_works AS
SELECT p.id AS person_id, p.name AS person, p.family, p.given, m.role,
       e.id AS entry_id, e.type, e.title, e.source, e.year, e.sort_key
FROM persons p
JOIN entry_persons m ON m.person_id = p.id
JOIN entries e ON e.id = m.entry_id;

CREATE VIEW journal_contents AS
SELECT c.id AS journal_id, c.name AS journal, c.title AS journal_title, a.volume, a.issue, a.year,
       a.first_page, a.last_page, a.pages_printed AS pages, e.id AS entry_id, e.creators, e.title
FROM containers c
JOIN appearances a ON a.container_id = c.id AND a.review IS NULL
JOIN entries e ON e.id = a.entry_id
WHERE c.kind = 'journal';

CREATE VIEW subject_works AS
SELECT s.code AS subject, s.title AS subject_title, m.distance,
       e.id AS entry_id, e.type, e.creators, e.title, e.year, e.sort_key
FROM subjects s
JOIN entry_subjects m ON m.subject = s.code
JOIN entries e ON e.id = m.entry_id;

-- Reviews are listed under the work itself, under a repetition of it, or under a repetition of that.
-- With a plain UNION, SQLite would work out the whole view for each query.
CREATE VIEW work_reviews AS
SELECT e.id AS entry_id, e.title, r.entry_id AS listed_in, r.position, r.kind, r.reviewers,
       a.container_id, a.name AS container, a.volume, a.issue, a.year, a.pages_printed AS pages, r.text
FROM entries e
JOIN reviews r ON r.entry_id = e.id
LEFT JOIN appearances a ON a.entry_id = r.entry_id AND a.review = r.position
UNION ALL
SELECT e.id, e.title, r.entry_id, r.position, r.kind, r.reviewers,
       a.container_id, a.name, a.volume, a.issue, a.year, a.pages_printed, r.text
FROM entries e
JOIN links l ON l.target_id = e.id AND l.kind = 'repeats' AND l.entry_id <> e.id
JOIN reviews r ON r.entry_id = l.entry_id
LEFT JOIN appearances a ON a.entry_id = r.entry_id AND a.review = r.position
UNION ALL
SELECT e.id, e.title, r.entry_id, r.position, r.kind, r.reviewers,
       a.container_id, a.name, a.volume, a.issue, a.year, a.pages_printed, r.text
FROM entries e
JOIN links l ON l.target_id = e.id AND l.kind = 'repeats'
JOIN links later ON later.target_id = l.entry_id AND later.kind = 'repeats' AND later.entry_id <> e.id
JOIN reviews r ON r.entry_id = later.entry_id
LEFT JOIN appearances a ON a.entry_id = r.entry_id AND a.review = r.position
WHERE NOT EXISTS (
    SELECT 1 FROM links other
    WHERE other.entry_id = later.entry_id AND other.kind = 'repeats' AND other.target_id || '' = e.id
) AND NOT EXISTS (
    SELECT 1 FROM links other JOIN links onward ON onward.entry_id = other.target_id
    WHERE other.entry_id = later.entry_id AND other.kind = 'repeats' AND other.id < later.id
      AND onward.kind = 'repeats' AND onward.target_id || '' = e.id
);

CREATE VIEW chapters AS
SELECT book.id AS collection_id, book.title AS collection, e.id AS entry_id, e.creators, e.title,
       a.volume, a.first_page, a.last_page, a.pages_printed AS pages
FROM links l
JOIN entries book ON book.id = l.target_id
JOIN entries e ON e.id = l.entry_id
LEFT JOIN appearances a ON a.entry_id = l.entry_id AND a.position = l.appearance
WHERE l.kind = 'contained_in';

CREATE VIEW needs_checking AS
SELECT id AS entry_id, volume, doubt, confidence, flags, text
FROM entries
WHERE doubt IS NOT NULL;

CREATE VIEW unresolved_links AS
SELECT volume, entry_id, passage, kind, printed, target_volume, target_number
FROM links
WHERE target_id IS NULL;

CREATE VIEW citation_problems AS
SELECT c.volume,
       CASE WHEN c.candidates = '[]' THEN 'no reference' ELSE 'several references' END AS problem,
       c.entry_id, c.printed AS text, c.sentence, c.candidates
FROM citations c
WHERE c.entry_id IS NULL
UNION ALL
SELECT e.volume, 'never cited', e.id, e.text, NULL, NULL
FROM entries e
WHERE NOT EXISTS (SELECT 1 FROM citations c WHERE c.entry_id = e.id)
  AND EXISTS (SELECT 1 FROM passages p WHERE p.volume = e.volume AND p.kind = 'body');
