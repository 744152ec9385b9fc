// What walls and error pages say. Each phrase is tried on one sentence, in lower case and with plain apostrophes.

function anyOf(...phrases: string[]): RegExp {
  return new RegExp(phrases.join("|"), "u");
}

/** Matches a whole title, or a whole part of one. */
function wholly(...phrases: string[]): RegExp {
  return new RegExp(`^(${phrases.join("|")})$`, "u");
}

const PLEASE = "(^|please |, )";
const THING = "(page|article|content|post|story|file|video|url|item|document|profile|listing|site|resource|link)";

export const CHALLENGE_TITLE = wholly(
  "just a moment|one moment,? please|one more step|attention required|access (denied|blocked|restricted|forbidden)",
  "access to this page has been denied|(403 )?forbidden|(request |(web )?page )?blocked|request rejected|client challenge|ddos-guard",
  "security (check(point)?|verification)|(human|bot|browser) (verification|check)|verification required",
  "robot (check|or human)|(\\w+ bot manager )?captcha( challenge| required)?",
  "einen moment bitte|nur einen moment|zugriff (verweigert|eingeschränkt)|sicherheits(über)?prüfung|un instant|accès (refusé|bloqué)",
  "vérification de sécurité|u[nm] momento|acce?sso negato|acceso (denegado|bloqueado)|acesso negado|even geduld|один момент",
  "доступ (запрещ[её]н|ограничен)|安全验证|访问被拒绝|请稍候|しばらくお待ちください",
);

export const CHALLENGE = anyOf(
  "(verif|confirm|prov|mak\\w+ sure|check|show|test|know)\\w*( us)? (that |whether |if )?you('re| are) (a |an )?(human|real person|not an? (ro)?bot)",
  "^are you (a )?(robot|bot|human|real person)|^i('m| am) not a robot|(think|suspect) (that )?you('re| are| might be| may be) a (ro)?bot",
  "(checking|verifying) (your (browser|connection|request|device)|if the site connection)|security of your connection",
  "enable (javascript|js) and (cookies|disable)|(unusual|suspicious|automated) (traffic|activity|requests|queries|behaviou?r) from your",
  "(we|our systems?)('ve| have| has)? (detected|noticed) (some )?(unusual|suspicious|automated)",
  `${PLEASE}(complete|solve|pass) (the|this|a) (\\w+ )?(check|captcha|challenge|puzzle|verification)|press (&|and) hold`,
  `${PLEASE}(enter|type) the (characters|code|text|letters) (you see|shown|in the (image|picture))|(drag|slide) the (slider|puzzle)`,
  "you are now in (line|the queue)|verify yourself|the requested url was rejected|^request blocked|your support id is|you('ve| have) been (temporarily )?(blocked|banned)",
  "your (request|ip( address)?|access|connection)( to this \\w+)? (has been|was|is) (temporarily )?(blocked|denied|limited|flagged|banned|identified as)",
  "you (don't|do not) have permission to access|(request|access) (has been|was) (blocked|denied) (by|for|due)",
  "dass (sie|du) (kein (ro)?bot(er)?|ein mensch)|(ihr|dein) browser wird (über|ge)prüft|(ihre anfrage|ihr zugriff) wurde (blockiert|gesperrt)",
  "que vous (n'êtes pas un robot|êtes (bien )?(un )?(être )?humain)|(résoudre|résolvez|complétez) le captcha|vous avez été bloqué",
  "que (usted )?(no (eres|es|seas) un (ro)?bot|(eres|es) (un )?(ser )?humano)|que você (é (um )?humano|não é um robô)",
  "(di (non )?essere|che (non )?sei) un (robot|(essere )?umano)|dat (u|je) (een mens|geen robot)|że (nie )?jesteś (robotem|człowiekiem)",
  "att du (inte är en robot|är en människa)|(robot olmadığınızı|insan olduğunuzu)|вы,? (а )?не робот|что вы человек|проверка (вашего )?браузера",
  "请.{0,6}完成.{0,6}验证|拖动.{0,4}滑块|您是真人|人間であることを確認|ロボットではない|(로봇이 아님|사람인지 확인|사람임을 확인)|لست روبوت|أنك إنسان",
);

export const REFUSAL = anyOf(
  "(not |un|n't )available (in|from) your (region|country|location|area)|(unavailable|not available) in most european countries",
  "(disable|turn off|pause) your ad ?-?block|in (ihrem|deinem) land nicht verfügbar|disponible (dans votre|en (tu|su)) (pays|país|région|región)",
);

export const CONSENT_TITLE = wholly(
  "before you continue( to .{1,30})?|bevor sie .{1,40}|avant de continuer|antes de continuar",
  "cookie consent|your privacy choices|we (value|care about) your privacy|privacy preference cent(er|re)",
);

export const CONSENT = anyOf(
  "(we|(this|our) (web)?site|partners)( \\w+)? (uses?|stores?|sets?|places?) (\\w+ )?cookies($|[.,]| (to|and|for|on|or|so|that|in order) )",
  "we and our (\\d+ )?(\\w+ )?(partners|vendors) (use|store|process|access|collect|will|may)|we value your privacy|(accept|allow) (all |our )?cookies to (continue|view|read|access)|need to (accept|allow|consent to) (\\w+ )?cookies",
  "(verwende[nt]|nutz(en|t)|setzen) .{0,30}cookies|mit werbung und tracking|utilis(ons|ent|e) des cookies|(utiliz|us)(amos|a) cookies",
  "utilizz(iamo|a) (i )?cookie|gebruik(en|t)( van)? cookies|använder (cookies|kakor)|(używa|wykorzystuje)\\p{L}* (plik\\p{L}+ )?cookie",
  "использу(ем|ет) (файлы )?cookie|使用 ?cookie|cookie ?を使用",
  "you must be (at least |over )?(18|19|21)|are you (of legal|(over |at least )?(18|21))|confirm (that )?you are (over |at least )?(18|21)",
);

export const LOGIN_TITLE =
  /^(log|sign)[ -]?(in|on)\b|^(anmeld(en|ung)|connexion|iniciar sesión|accedi|inloggen|вход|登录|ログイン)$/;

/** These count only beside a password field. */
export const LOGIN_FORM = anyOf(
  "password|(log|sign)(ged)?[ -]?in|passwort|anmeld|mot de passe|contraseña|senha|wachtwoord|hasło|пароль|密码|パスワード|비밀번호",
);

export const LOGIN = anyOf(
  "(log ?in|sign ?in|sign up|join)( or \\w+( \\w+){0,2})? to (continue|view|read|see|access)",
  "(must|need to|have to) (be (logged|signed) in|(log ?|sign )in(?= to| first|\\W*$))(?! to (post a )?(comment|reply|vote))",
  "(log ?in|sign[ -]in|authentication) (is )?required|only (visible|available) to (registered|logged-in|signed-in)|your session has (expired|timed out)|^you need (access|permission)\\W*$|^this (account|profile|group) is private",
  "melde(n sie sich| dich) an, um|anmeldung erforderlich|müssen angemeldet sein|(connectez-vous|vous connecter|être connecté) pour",
  "inici(a|e|ar) sesión para|(faça|fazer) login para|(accedi|effettua il login) per|log in om|zaloguj się, aby|(войдите|авторизуйтесь).{0,20}чтобы",
  "请先?登录|登录后.{0,3}查看|ログインが必要|ログインしてください|로그인이 필요",
);

/** These follow real teaser text, so each must address the reader or refer to this page. */
export const PAYWALL = anyOf(
  `${PLEASE}(subscribe|upgrade|register|sign (up|in)|log ?in|become an? \\w+|(create|start) (a|an|your) (\\w+ ){1,2}?)[\\w ]{0,25}(to|and) ((continue|keep) reading|(read|get|unlock) (the (rest|full)|this))`,
  "subscribe (now |today )?(to|and) (continue|read|unlock)|to ((continue|keep) reading|read (the (full|rest)|more|on))[\\w ]{0,20},? (please )?(subscribe|sign|log|register|you)",
  `(this|the (full|rest of th\\w+)) (\\w+ )?${THING} is (only |available |exclusive(ly)? |reserved )*(for|to) (our )?(paid |paying |premium )?(subscribers|members)`,
  "^(for )?(paid )?(subscribers|members)[ -]only|already (a )?subscri(ber|bed)\\?|(continue|keep) reading [\\w ]{0,20}with an? [\\w -]{0,20}(subscription|trial)",
  "you('ve| have) (reached|read|used) [\\w ]{0,25}(free (articles?|stories)|(article|monthly) limit)",
  "preview of subscription content|^(unlock|buy|purchase) (this|the full) (article|story)|^(subscribe|get) [\\w ]{0,14}(unlimited|full) (digital )?access",
  "(article|contenu|suite) (est )?réservée? (aux|à nos) abonnés|^réservée? aux abonnés|abonnez-vous pour|il vous reste [\\d.,]+ ?% de cet article",
  "weiterlesen mit|möchten (gerne )?weiterlesen|(abonnieren|abo abschließen) und .{0,30}lesen|nur für abonnenten",
  "suscríbete para (seguir|leer|continuar)|exclusivo para (suscriptores|assinantes)|assine para (continuar|ler)|riservato agli abbonati|abbonati per",
  "alleen voor abonnees|lees verder met|dla (prenumeratorów|subskrybentów)|только (для )?подписчик|有料会員限定|会員限定記事|付费后.{0,4}阅读|订阅后.{0,4}阅读",
);

export const MISSING_TITLE = wholly(
  `((oops|sorry|whoops)\\W+)?((error|fehler|erreur|errore|erro|ошибка)\\W*)?(404(\\W+error)?\\W*)?(${[
    `((the |this |that )?${THING} )?((was |could |can)?not (be )?found|(can|could)n?'t be found|does(n't| not) exist|no longer (exists|available))`,
    "nothing found|seite (wurde )?nicht gefunden|page (introuvable|non trouvée)|p[áa]gina (no|não|non) (encontrada|trovata)",
    "pagina niet gevonden|nie znaleziono strony|sidan (hittades inte|kunde inte hittas)|sayfa bulunamadı|страница не найдена",
    "页面(不存在|未找到)|ページが見つかりません(でした)?|페이지를 찾을 수 없습니다|الصفحة غير موجودة|(?<=404(\\W+error)?)",
  ].join("|")})(\\W+404\\W*)?`,
);

export const MISSING = anyOf(
  `${THING} (that )?you('re| are| were|'ve| have)? (looking for|requested|tried|trying|wanted).{0,30}(not|no longer|n't|moved|removed|deleted)`,
  `(can't|cannot|couldn't|could not|unable to) (seem to )?(find|locate) (the|that|this) (requested )?${THING}|find what you('re| are| were) looking for`,
  `(this|that|the requested) ${THING} (\\S+ )?((is|was) (not|no longer) (available|found|here)|isn't (available|here)|(does|did)(n't| not) exist|no longer exists|(has been|was) (removed|deleted|taken down)|has expired|(could not|couldn't|cannot|can't) be found|seems to (have|be))`,
  "link you followed may be broken|mistyped the (address|url)|^(this )?account (has been )?suspended",
  "seite .{0,40}(nicht gefunden|existiert (leider )?nicht|gibt es (leider )?nicht|nicht mehr verfügbar)|page .{0,40}(n'existe (pas|plus)|introuvable)",
  "p[áa]gina .{0,40}(no existe|não existe|non esiste|non è disponibile|no se (ha )?encontr|não foi encontrada|bestaat niet)|sayfa bulunamadı|strona .{0,30}nie istnieje",
  "страниц\\p{L} .{0,30}(не найдена|не существует|удалена)|页面.{0,6}(不存在|找不到|已.?删除)|お探しのページ|페이지를 찾을 수 없",
);

export const PARKED = anyOf(
  "(this domain( name)?|^(the domain( name)? )?\\S+\\.\\w+) (is|may be) (for sale|parked)|buy this domain|this domain( name)? has (expired|been registered)",
  "^welcome to nginx|apache2? \\w+ default page|diese domain (steht zum verkauf|kaufen)",
);

export const OUTAGE = anyOf(
  "^(50[0234]\\W+)?(internal server error|bad gateway|gateway time-?out|service (temporarily )?unavailable|(down for|under) maintenance)\\W*$",
  "(site|we)('re| is| are) (currently |temporarily )?((down|offline|unavailable) for|under(going)?|performing|doing) (\\w+ )?maintenance|unavailable for scheduled maintenance",
  "error establishing a database connection|^(oops\\W+|sorry\\W+)?(something went wrong|an (unexpected )?error (has )?occurred)|^application error:",
  "^wartungsarbeiten|site (est )?en maintenance|sitio en mantenimiento",
);

export const RATE_LIMIT = anyOf(
  "^(429\\W+)?(too many requests|rate limit(ed| exceeded))\\W*$|you('ve| have| are|'re) (\\w+ ){1,2}(too many requests|rate[ -]limited)",
  "^zu viele anfragen",
);

export const PLACEHOLDER = anyOf(
  "^\\W*(loading|please wait|just a sec(ond)?|redirecting|chargement|cargando|carregando|caricamento|wird geladen|lädt|laden|загрузка|加载中|正在加载|読み込み中)(\\W*$|.{0,30}(…|\\.\\.\\.|please wait\\W*)$)",
  "(enable|turn on|activate) javascript|(requires?|needs?) javascript($|[.,]| (to|in order|enabled|for) )|without javascript",
  "javascript (is |must be |seems to be )?(required|disabled|not (available|enabled)|enabled to|turned off)",
  "(aktivieren sie|activer|activez|activa|necesita|requiere|nécessite|benötigt|habilita|ative|abilita|attiva|включите|启用|开启) ?(le |el |o )?javascript|javascript (aktivier|を?有効)|javascriptを有効",
  "your browser is (not supported|no longer supported|out of date|unsupported)|\\{\\{ ?[\\w.]+[^{}]{0,40}\\}\\}\\W*$",
);

/** A sentence with one of these is the site talking to its visitor, or about itself. */
export const SITE_TALK = anyOf(
  `(?<!\\p{L})(${[
    "your?|we|our|us|please|sorry|oops|try|click|contact|help|back|home ?page|page|(web)?site|server|browser|javascript|cookies?|captcha",
    "bots?|automated|security|access|requests?|error|ip|id|account|log ?in|sign|password|consent|privacy|advertising|partners|device",
    "sie|ihre?[mnrs]?|du|deine?[mnrs]?|wir|unsere?[mnrs]?|bitte|(start)?seite|vous|votre|vos|nous|notre|nos|veuillez",
    "usted|tus?|nuestr[oa]s?|favor|p[áa]gina|sitio|você|noss[oa]s?|tu[oa]|nostr[oaie]|sito|uw|je|jouw|wij|onze|stron\\p{L}+|twoj\\p{L}+",
    "вы|ваш\\p{L}*|вас|мы|нам|пожалуйста|страниц\\p{L}+|сайт\\p{L}*",
  ].join("|")})(?!\\p{L})`,
  "您|请|页面|ください|ページ|あなた|페이지|주세요",
);
