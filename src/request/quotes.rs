//! Blanks out what the sender did not write: quoted mail, and signatures.
//!
//! Lines marked with `>` go one by one, so that text between and below them is kept. Where a quote
//! has no marks, everything after its heading goes.

use super::characters::{after, normalise};
use super::command::Command;
use super::dialects::Pattern;
use super::line::Line;

/// How the first line of every reply begins. An unmarked quote of a reply starts here.
pub const REPLY_MARK: &str = "seqmail answers:";
/// The last line of every reply. An unmarked quote of a reply ends here.
pub const REPLY_END: &str = "This is not an official OEIS service.";

/// Longer lines are never an attribution, a header or a sign-off.
const LONGEST_HEADING: usize = 400;
/// Gmail wraps a long attribution over up to this many lines.
const ATTRIBUTION_LINES: usize = 3;
/// A quoted header block shows two more of its fields within this many lines of From.
const HEADER_LINES: usize = 8;

const OUTLOOK_RULE: &str = "____________________";
const FROM: &str = "from|von|de|da|van|från|fra|od|от|від|lähettäjä|feladó|kimden|από|差出人|发件人|寄件者|보낸 사람|מאת|من";
const OTHER_FIELDS: &str = "sent|date|to|cc|subject|gesendet|datum|an|betreff|envoyé|à|objet|enviado|enviado el|\
    enviada em|fecha|para|asunto|assunto|data|inviato|a|oggetto|verzonden|aan|onderwerp|skickat|till|ämne|sendt|til|\
    emne|wysłano|do|temat|odesláno|komu|předmět|отправлено|дата|кому|тема|lähetetty|vastaanottaja|aihe|elküldve|\
    címzett|tárgy|gönderildi|kime|konu|送信日時|日付|宛先|件名|发送时间|日期|收件人|主题|寄件日期|收件者|主旨|보낸 날짜|\
    받는 사람|제목|נשלח|אל|נושא";
const DIVIDERS: &str = "original message|forwarded message|reply message|original appointment|ursprüngliche nachricht|\
    original-nachricht|originalnachricht|weitergeleitete nachricht|message d'origine|message original|message transféré|\
    mail original|mensaje original|mensaje reenviado|messaggio originale|messaggio inoltrato|mensagem original|\
    mensagem encaminhada|oorspronkelijk bericht|origineel bericht|ursprungligt meddelande|oprindelig meddelelse|\
    opprinnelig melding|wiadomość oryginalna|oryginalna wiadomość|původní zpráva|исходное сообщение|\
    пересылаемое сообщение|原始邮件|原始郵件|元のメッセージ|원본 메시지";
const WROTE: &str = "wrote|writes|schrieb|écrit|escribió|scritto|escreveu|schreef|skrev|kirjoitti|napisał|pisze|napsal|\
    írta|yazdı|έγραψε|написал|пишет|писал|写道|寫道|書きました|のメール|작성|כתב|كتب";
const OPENERS: &str = "on |am |le |el |il |em |op |den |w dniu |dne ";
const SIGN_OFFS: &str = "regards|best|sincerely|yours|cheers|thank|many thanks|kind |warm|sent from|get outlook|grüße|gruß|\
    mit freundlichen|viele grüße|cordialement|bien à vous|amicalement|merci|envoyé de|saludos|un saludo|atentamente|\
    enviado d|cordiali saluti|distinti saluti|met vriendelijke|groet|med venlig|med vennlig|med vänlig|mvh|pozdrawiam|\
    с уважением";

/// Replaces every line that is not the sender's own with a blank one.
pub fn keep_own_text(lines: &mut [&str]) {
    let (mut at, mut has_signed_off) = (0, false);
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
        } else if let Some(length) = attribution_length(&lines[..=at]) {
            let next = lines[at + 1..].iter().find(|line| !line.trim().is_empty());
            quoted.start = at + 1 - length;
            if !next.is_some_and(|line| is_marked(line)) {
                quoted.end = lines.len();
            }
        } else if !(has_signed_off && is_telephone(line)) {
            has_signed_off |= is_sign_off(line)
                && lines[..at].iter().rev().take(HEADER_LINES).any(|line| !line.is_empty());
            quoted.end = at;
        }
        at = quoted.end.max(at + 1);
        lines[quoted].fill("");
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
    is_marked(next)
        && !is_marked(spill)
        && !spill.trim().is_empty()
        && Command::of(spill).is_none()
        && Line::new(quoted).is_full(&Line::new(spill))
}

fn any_of(phrases: &str, test: impl FnMut(&str) -> bool) -> bool {
    phrases.split('|').any(test)
}

fn folded(line: &str) -> String {
    normalise(line).replace(char::is_whitespace, " ").to_lowercase()
}

/// "-----Original Message-----" and its kin.
fn is_divider(line: &str) -> bool {
    if !line.starts_with(['-', '_', '—']) {
        return after(line, "begin forwarded message").is_some();
    }
    let line = folded(line);
    any_of(DIVIDERS, |divider| line.contains(divider))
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
    if lines[0].trim_start().starts_with(OUTLOOK_RULE) {
        // Under its rule, the block is known by its shape, whatever the language.
        let is_field = |line: &&&str| field_name(line).is_some() && Command::of(line).is_none();
        let fields = || rest().skip_while(|line| line.trim().is_empty()).take_while(is_field);
        return fields().count() > 2 && fields().any(|line| line.contains('@'));
    }
    has_field(lines[0], FROM)
        && (rest().filter(|line| has_field(line, OTHER_FIELDS)).count() >= 2
            || rest().take(1).any(|line| has_field(line, "sent|to|subject")))
}

/// How many of the last `lines` make up "On (date), (name) wrote:". Without a date, a time or an
/// address it is the sender's own sentence: "My teacher wrote:".
fn attribution_length(lines: &[&str]) -> Option<usize> {
    static DATED: Pattern = Pattern::new(r"[0-9]:[0-9]{2}|[0-9][-./][0-9]{1,2}[-./][0-9]");
    static DAY: Pattern =
        Pattern::new(r"(?-u:\b)(?:20[0-9]{2}|(?:mon|tues|wednes|thurs|fri|satur|sun)day,)");
    if !lines.last()?.trim_end().ends_with([':', '：']) {
        return None;
    }
    let (mut text, mut addressed) = (String::new(), None);
    let is_heading = |line: &&&str| {
        !line.trim().is_empty() && line.len() <= LONGEST_HEADING && Command::of(line).is_none()
    };
    for (index, line) in
        lines.iter().rev().take(ATTRIBUTION_LINES).take_while(is_heading).enumerate()
    {
        text = format!("{} {text}", folded(line.trim()));
        let has_verb = any_of(WROTE, |verb| text.contains(verb));
        let has_address = text.contains('@');
        if !has_verb && !has_address && !text.ends_with(">: ") {
            continue;
        }
        let has_opener = any_of(OPENERS, |opener| text.starts_with(opener));
        let is_dated = DATED.get().is_match(&text) || (has_opener && DAY.get().is_match(&text));
        if is_dated && (has_verb || has_address) {
            return Some(index + 1);
        }
        if has_verb && has_address && index == 0 {
            addressed = Some(1);
        }
    }
    addressed
}

fn is_sign_off(line: &str) -> bool {
    /// A sign-off is a few words on a line of their own.
    const LONGEST: usize = 40;
    line.len() <= LONGEST && line.starts_with(char::is_alphabetic) && {
        let line = line.to_lowercase();
        any_of(SIGN_OFFS, |phrase| line.starts_with(phrase))
    }
}

/// Whether the numbers on a line are groups of two to four digits, as many as are dialled.
fn is_telephone(line: &str) -> bool {
    let groups = || line.split(|c: char| !c.is_ascii_digit()).filter(|group| !group.is_empty());
    let digits: usize = groups().map(str::len).sum();
    (7..=15).contains(&digits)
        && groups().skip(2).all(|group| (2..=4).contains(&group.len()))
        && !line.contains(',')
        && Command::of(line).is_none()
}
