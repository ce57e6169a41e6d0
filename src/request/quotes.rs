//! Blanks out what the sender did not write: quoted mail, and signatures.
//!
//! Lines marked with `>` go one by one, so that text between and below them is kept. Where a quote
//! has no marks, everything after its heading goes.

use super::attribution::{self, LONGEST_HEADING, RULES};
use super::characters::{after, has_digit, normalise};
use super::command::begins_with_command;
use super::line::is_full;

/// How the first line of every reply begins. An unmarked quote of a reply starts here.
pub const REPLY_MARK: &str = "seqmail answers:";
/// The last line of every reply. An unmarked quote of a reply ends here.
pub const REPLY_END: &str = "This is not an official OEIS service.";

/// A quoted header block shows two more of its fields within this many lines of From.
const HEADER_LINES: usize = 8;

const FROM: &str = "from|von|de|da|van|från|fra|od|от|від|lähettäjä|feladó|kimden|από|差出人|发件人|寄件者|보낸 사람|מאת|من";
const OTHER_FIELDS: &str = "sent|date|to|cc|subject|gesendet|datum|an|betreff|envoyé|à|objet|enviado|enviado el|\
    enviada em|fecha|para|asunto|assunto|data|inviato|a|oggetto|verzonden|aan|onderwerp|skickat|till|ämne|sendt|til|\
    emne|wysłano|do|temat|odesláno|komu|předmět|отправлено|дата|кому|тема|lähetetty|vastaanottaja|aihe|elküldve|\
    címzett|tárgy|gönderildi|kime|konu|送信日時|日付|宛先|件名|发送时间|日期|收件人|主题|寄件日期|收件者|主旨|보낸 날짜|\
    받는 사람|제목|נשלח|אל|נושא";
const DIVIDERS: &str = "original message|forwarded message|reply message|replied message|original appointment|ursprüngliche nachricht|\
    original-nachricht|originalnachricht|weitergeleitete nachricht|message d'origine|message original|message transféré|\
    mail original|mensaje original|mensaje reenviado|messaggio originale|messaggio inoltrato|mensagem original|\
    mensagem encaminhada|oorspronkelijk bericht|origineel bericht|ursprungligt meddelande|oprindelig meddelelse|\
    opprinnelig melding|wiadomość oryginalna|oryginalna wiadomość|původní zpráva|исходное сообщение|\
    пересылаемое сообщение|原始邮件|原始郵件|元のメッセージ|원본 메시지";

/// Replaces every line that is not the sender's own with a blank one, and returns those lines.
pub fn keep_own_text<'a>(lines: &mut [&'a str], is_new_thread: bool) -> Vec<&'a str> {
    drop_program_marks(lines);
    let (mut at, mut has_numbers, mut skipped) = (0, false, Vec::new());
    while at < lines.len() {
        let line = lines[at].trim();
        let mut quoted = at..at + 1;
        if is_marked(line) {
            quoted.end += usize::from(is_spill(&lines[at..]));
        } else if after(line, REPLY_MARK).is_some() {
            let last = lines[at..].iter().position(|line| line.trim_end().ends_with(REPLY_END));
            quoted.end = last.map_or(lines.len(), |last| at + last + 1);
        } else if line.is_empty() || line.len() > LONGEST_HEADING {
            quoted.end = at;
        } else if line == "--" || is_divider(line) || is_header_block(&lines[at..]) {
            quoted.end = lines.len();
        } else if let Some(attribution) = attribution::ending(&lines[..=at]) {
            let next = lines[at + 1..].iter().find(|line| !line.trim().is_empty());
            // A first message that has asked nothing yet is telling where its numbers came from.
            let is_story = is_new_thread && !has_numbers && !attribution.has_address;
            quoted = match next {
                Some(next) if is_marked(next) => at + 1 - attribution.lines..at + 1,
                _ if is_story => at..at,
                _ => at + 1 - attribution.lines..lines.len(),
            };
        } else {
            has_numbers |= has_digit(line);
            quoted.end = at;
        }
        at = quoted.end.max(at + 1);
        skipped.extend(lines[quoted].iter_mut().map(std::mem::take));
    }
    skipped
}

/// Drops what programs put around the sender's text: OpenPGP's armour and the `- ` before a signed
/// line's dash, and the `>` with which Mathematica goes on in a terminal.
pub fn drop_program_marks(lines: &mut [&str]) {
    let (mut is_signed, mut is_armour, mut is_output) = (false, false, false);
    for line in lines {
        if let Some(kind) = line.strip_prefix("-----BEGIN PGP ") {
            (is_signed, is_armour) = (kind.starts_with("SIGNED"), true);
        }
        if is_armour {
            // Signed text starts after the `Hash:` lines.
            is_armour =
                if is_signed { !line.trim().is_empty() } else { !line.starts_with("-----END") };
            *line = "";
        }
        *line = line.strip_prefix("- ").filter(|_| is_signed).unwrap_or(line);
        let continued = line.strip_prefix(">    ").filter(|_| is_output);
        *line = continued.unwrap_or(line);
        if !line.trim().is_empty() {
            is_output = (continued.is_some() || line.starts_with("Out["))
                && line.trim_end().ends_with([',', '\\']);
        }
    }
}

fn is_marked(line: &str) -> bool {
    line.trim_start().starts_with(['>', '＞'])
}

/// Whether the second of `lines` is the end of the first, wrapped without its quote mark.
fn is_spill(lines: &[&str]) -> bool {
    let [quoted, spill, next, ..] = lines else {
        return false;
    };
    // Python, R, Maple and others prompt with the same mark, and print their output unmarked.
    let is_input = quoted.starts_with(">>> ") || quoted.trim_end().ends_with([')', ']', '}', ';']);
    is_marked(next)
        && !is_input
        && !spill.trim_start().starts_with(['[', '{'])
        && !is_marked(spill)
        && !spill.trim().is_empty()
        && !begins_with_command(spill)
        && is_full(quoted, spill)
}

fn any_of(phrases: &str, test: impl FnMut(&str) -> bool) -> bool {
    phrases.split('|').any(test)
}

fn folded(line: &str) -> String {
    normalise(line).replace(char::is_whitespace, " ").to_lowercase()
}

/// "-----Original Message-----" and its kin.
fn is_divider(line: &str) -> bool {
    if !line.starts_with(RULES) {
        return after(line, "begin forwarded message").is_some();
    }
    let line = folded(line);
    line.trim_matches(RULES).trim() == "original"
        || any_of(DIVIDERS, |divider| line.contains(divider))
}

/// The name of the header field that `line` could be, in lower case.
fn field_name(line: &str) -> Option<String> {
    /// The longest name of a field, in bytes.
    const LONGEST_NAME: usize = 32;
    let (name, _) = line.split_once([':', '：']).filter(|split| split.0.len() <= LONGEST_NAME)?;
    Some(folded(name).trim_matches([' ', '*']).to_owned())
}

/// Outlook's From, Sent, To and Subject above an unmarked quote.
fn is_header_block(lines: &[&str]) -> bool {
    let has_field = |line: &str, names: &str| {
        field_name(line).is_some_and(|name| any_of(names, |known| known == name))
    };
    let rest = || lines[1..].iter().take(HEADER_LINES);
    let first = lines[0].trim();
    if first.len() > 2 && first.starts_with(RULES) && first.ends_with(RULES) {
        // Under a rule, the block is known by its shape, whatever the language.
        let is_field = |line: &&&str| field_name(line).is_some() && !begins_with_command(line);
        let fields = || rest().skip_while(|line| line.trim().is_empty()).take_while(is_field);
        let sender = if first.starts_with('_') { HEADER_LINES } else { 1 };
        if fields().count() > 2 && fields().take(sender).any(|line| line.contains('@')) {
            return true;
        }
    }
    let others = || rest().filter(|line| has_field(line, OTHER_FIELDS)).count();
    if has_field(first, FROM) {
        return others() >= 2 || rest().take(1).any(|line| has_field(line, "sent|to|subject"));
    }
    // Some clients put the date or the subject first.
    has_field(first, OTHER_FIELDS)
        && rest().take(2).any(|line| has_field(line, FROM) && line.contains('@'))
        && others() >= 1
}
