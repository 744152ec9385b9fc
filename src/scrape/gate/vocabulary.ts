// Block pages vary in phrasing but use few words. Each entry is one concept, as lower-case word prefixes.

/** Weighted concepts. A partial match is enough, so it detects walls whose exact phrases are unknown. */
export type Vocabulary = { idea: RegExp; weight: number }[];

/** The `key` idea counts twice. */
function vocabulary(key: string, ...others: string[]): Vocabulary {
  return [key, ...others].map((idea) => ({
    weight: idea === key ? 2 : 1,
    idea: new RegExp(`(?<![\\p{sc=Latin}\\p{sc=Cyrillic}])(${idea})`, "u"),
  }));
}

const BROWSER = "browser|navigateur|navegador|przeglądar|браузер|浏览器|ブラウザ|브라우저";
const CARRY_ON = "continu|proceed|fortfahren|fortzufahren|weiter|poursuiv|verder|продолж|继续|続行|계속";
const ACCESS = "acc[eèé][sd]|acess|zugriff|zugang|toegang|dostęp|доступ|访问|アクセス|접근";

export const OF_CHALLENGES = vocabulary(
  "(re|h)?captcha|challenge|puzzle|капч|验证码|보안 문자",
  "(ro)?bots?\\b|roboter|scrap(er|ing)|crawler|робот|机器人|ロボット|로봇",
  "v[eé]rif|checking|sprawdza|überprüf|bestätig|weryfik|провер|подтверд|验证|確認|확인",
  "human|(a|real) person|humain|umano|mensch|человек|人間",
  "automat|автомат|自动|自動|자동",
  "block|blo[qc]|gesperrt|denied|denegad|verweigert|unauthori[sz]ed|forbidden|заблок|拦截|차단",
  "s[eé]curit|seguri|seguran|sicherheit|sicurezza|firewall|безопасн|安全|セキュリティ|보안",
  "unusual|suspici|inusual|inhabituel|ungewöhnlich|verdächtig|sospech|подозрит|异常|異常|비정상",
  "traffic|requests?\\b|anfrage|requête|solicitud|запрос|请求",
  "ip( address|-adresse|\\b)|(ray|incident|reference|request|support|event) (id|number)",
  BROWSER,
);

export const OF_CONSENT = vocabulary(
  "cookie|tracking|traceurs|куки",
  "consent|zustimm|einwillig|toestemming|consenso|zgod|samtyck|соглас|同意",
  "accept|agree|akzept|acept|accett|aceit|akkoord|enable",
  "(personal|personenbezogene) dat|données personnelles|dat[oi]s? personal|dados pessoais|persoonsgegevens",
  "personali[sz]|personnalis|advertis|werbung|publicit|publicidad|advertenti",
  "partner|partenaire|socios|vendors|third[ -]part",
  BROWSER,
);

export const OF_LOGINS = vocabulary(
  "(log|sign)(ged|ed)?[ -]?in|anmeld|einlogg|connectez|identifier|sesión|inlogg|войти|войдите|登录|ログイン|로그인",
  "regist|sign[ -]?up|inscri|регистр|注册",
  "account|konto|compte\\b|cuenta|аккаунт|账号|アカウント",
  "members?\\b|mitglied|membres|miembros",
  "restricted|private|permission|authori[sz]|berechtig",
  "(this|the|diese[rn]?|ce|cette|este|esta) (content|page|inhalt|seite|contenu|contenido|página)",
  ACCESS,
  CARRY_ON,
);

export const OF_MISSING_PAGES = vocabulary(
  "(not|n't|nothing|unable to)( \\w+){0,2} (found|find|exist)|nicht (ge)?f[iu]nden|introuvable|(no|não|non)( \\p{L}+){0,2} (encontr|trova|exist|esist)|не (найд|сущ)|找不到|見つかり|bulunamad",
  "page|site\\b|address|seite|p[áa]gina|stron|sida|url\\b|link|location|страниц|页面|ページ|페이지",
  "404",
  "moved|removed|deleted|broken|mistyped|no longer|unavailable|verschoben|gelöscht|déplacé|supprimé|eliminad|movid|удал|删除|削除",
  "oops|whoops|uh-oh|sorry|hoppla|leider|oups|désolé|lo sentimos|spiacenti|извините|сожалению|抱歉|申し訳",
  "home ?page|(back|go|return)( to)? home|try (a|the) search|startseite|accueil|главн|首页",
);

/** Words that address the reader. An article about walls shares their vocabulary, but seldom these. */
export const ADDRESSES_VISITOR =
  /(?<!\p{L})(you(r|rself)?|please|try|sorry|sie|ihre?[mnrs]?|du|dein\p{L}*|bitte|vous|votre|veuillez|usted|tu[aos]?|sentimos|você|uw?|je|вы|ваш\p{L}*|пожалуйста)(?!\p{L})|request id|您|请|ください|주세요/u;
