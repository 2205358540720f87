// What the server sends. `cpsched/board/answers/` makes it. A thing is known by its number in the outline.

/**
 * @typedef {{start: number, end: number, lanes: number[]}} Spot
 * @typedef {Spot & {thing: number, note: string}} Position
 * @typedef {{name: string, note: string}} Lane
 * @typedef {{start: number, end: number, label: string, day: string, note: string, follows_break: boolean,
 *   break_name: string}} Time
 *
 * @typedef {object} Thing
 * @property {string} name
 * @property {number} length
 * @property {string} note
 * @property {string[]} facts
 * @property {string} group
 * @property {number | null} fixed_start
 *
 * @typedef {object} Outline
 * @property {number} serial
 * @property {{thing: string, lane: string, person: string, group: string}} nouns
 * @property {"timeline" | "days"} layout
 * @property {Lane[]} lanes
 * @property {Time[]} times
 * @property {Thing[]} things
 * @property {Spot[]} closed
 * @property {boolean} is_choice
 */

/**
 * @typedef {{name: string, value: number, words: string, more_is_better: boolean}} Figure
 * @typedef {{sentence: string, things: number[], amount?: number}} Cause
 *
 * @typedef {Spot & {thing: number | null, note: string}} Aside
 *
 * @typedef {object} Plan
 * @property {number} serial
 * @property {boolean} is_valid
 * @property {Position[]} positions
 * @property {Aside[]} asides
 * @property {number[]} covered
 * @property {number[]} pinned
 * @property {number[]} marked
 * @property {Cause[]} faults
 * @property {number} fault_count
 * @property {Figure[]} figures
 */

/**
 * @typedef {"better" | "same" | "worse" | "taken" | "breaks"} Tone
 * @typedef {{tone: Tone, amount: number, lines: string[]}} Outcome
 * @typedef {{outcomes: [Outcome, [start: number, end: number, lanes: number[]][]][], faults: string[]}} OffersAnswer
 * @typedef {{reasons: string[], swaps: {how: string, where: string, tone: Tone, lines: string[]}[]}} Advice
 * @typedef {{kind: string, things: number[], spot?: Spot, number?: number}} Move
 */

/**
 * @typedef {{table: number, row: number, column: number | null}} Cell
 * @typedef {{option: string, text: string}} Choice
 * @typedef {{text: string, setting?: string, choice?: Choice, cell?: Cell, thing?: number}} Part
 * @typedef {{serial: number, tone: "news" | "trouble", title: string, lines: Part[][], offers_mending: boolean}} Notice
 *
 * @typedef {object} Input
 * @property {number} serial
 * @property {string} path
 * @property {string} name
 * @property {string} title
 * @property {boolean} is_copy
 * @property {string} counts
 * @property {boolean} is_refused
 * @property {Part[]} refusal
 * @property {boolean} is_folder
 * @property {number} warning_count
 *
 * @typedef {object} Search
 * @property {boolean} is_running
 * @property {boolean} is_compiling
 * @property {boolean} is_stopping
 * @property {boolean} keeps
 * @property {number} seconds
 * @property {number} limit
 * @property {[number, number][]} points
 *
 * @typedef {{state: "unsaved" | "saving" | "saved" | "failed", path: string, notes: string[]}} Saving
 *
 * @typedef {object} State
 * @property {Input | null} input
 * @property {Outline | null} outline
 * @property {Plan | null} plan
 * @property {Notice | null} notice
 * @property {Search | null} search
 * @property {string} undo
 * @property {string} redo
 * @property {Saving | null} saving
 */

/**
 * @typedef {object} Note
 * @property {"refusal" | "warning" | "note"} level
 * @property {Part[]} parts
 * @property {number | null} table
 * @property {number[]} columns
 * @property {[number, number | null][]} cells
 *
 * @typedef {object} Column
 * @property {number} index
 * @property {string} letter
 * @property {string} header
 * @property {string} role
 * @property {boolean} is_chosen
 * @property {string} why
 * @property {string[]} otherwise
 *
 * @typedef {{rows: {number: number, cells: string[]}[], earlier: number | null, later: number | null}} Rows
 *
 * @typedef {object} Table
 * @property {string} name
 * @property {string} kind
 * @property {boolean} is_chosen
 * @property {string} why
 * @property {number} row_count
 * @property {Column[]} columns
 * @property {number} column_count
 * @property {string[]} roles
 * @property {string[]} joinable
 * @property {Rows} page
 *
 * @typedef {object} Tables
 * @property {string[]} kinds
 * @property {Table[]} tables
 * @property {Note[]} notes
 * @property {Choice[]} choices
 * @property {Record<string, Record<string, unknown>[]>} guide
 */

/**
 * @typedef {object} Field
 * @property {string} key
 * @property {"text" | "number" | "flag" | "choice" | "file" | "list" | "pairs" | "rows"} input
 * @property {string} label
 * @property {string} hint
 * @property {string} example
 * @property {string[]} suggestions
 * @property {boolean} is_optional
 * @property {boolean} is_ranked
 * @property {Field[]} parts
 * @property {unknown} [value]
 * @property {string[]} [warnings]
 *
 * @typedef {{sections: {title: string, fields: Field[]}[], files: string[]}} Form
 */

/**
 * @typedef {{suffix: string, name: string, about: string, refusal: Part[]}} Format
 * @typedef {{kind: string, name: string, about: string, refusal: Part[]}} Paper
 *
 * @typedef {object} Published
 * @property {string} path
 * @property {string} time
 * @property {string} refusal
 * @property {{kind: string, name: string, before: string, after: string}[]} changes
 * @property {number} change_count
 * @property {{person: string, name: string, before: string, after: string}[]} tell
 * @property {number} tell_count
 * @property {number} people_count
 */

export {};
