// Model-written pages in the manner of real ones. They show what the gate does with each manner, not how often it is met.

const NAV = `<header><nav>${["Home", "World", "Business", "Culture", "Sign in", "Subscribe"].map((name) => `<a href="/${name}">${name}</a>`).join(" ")}</nav></header>`;
const FOOT = '<footer><a href="/privacy">Privacy</a> <a href="/terms">Terms</a> © 2026 Harbour Media</footer>';
const TEASER =
  "The harbour board met on Tuesday to settle who would pay for the new breakwater, after three years in which the two largest shipping firms blamed each other for the delay.";
const paragraphs = (...texts: string[]) =>
  texts.map((text) => (text.startsWith("<") ? text : `<p>${text}</p>`)).join("");
const bare = (title: string, ...body: string[]) =>
  `<!doctype html><html><head><meta charset="utf-8"><title>${title}</title></head><body>${paragraphs(...body)}</body></html>`;
const site = (title: string, ...body: string[]) => bare(title, NAV, `<main>${paragraphs(...body)}</main>`, FOOT);
const story = (title: string, ...body: string[]) =>
  site(`${title} | Harbour Times`, `<article><h1>${title}</h1>${paragraphs(...body)}</article>`);
const PASSWORD = '<form method="post"><input name="user"><input type="password" name="pw"><button>OK</button></form>';
const SCRIPT = '<script src="/assets/main.3f9a.js"></script>';
const PURPOSES = [
  "Strictly necessary cookies are needed for the website to function and cannot be switched off in our systems. They are usually only set in response to actions made by you, such as setting your privacy preferences or filling in forms.",
  "Performance cookies allow us to count visits and traffic sources so we can measure and improve the performance of our site. All information these cookies collect is aggregated and therefore anonymous.",
  "Functional cookies enable the website to provide enhanced functionality and personalisation. They may be set by us or by third party providers whose services we have added to our pages.",
  "Targeting cookies may be set through our site by our advertising partners. They may be used by those companies to build a profile of your interests and show you relevant adverts on other sites.",
  "Some partners do not ask for your consent to process your data and rely on their legitimate interest. You can object to this, or withdraw your consent at any time, under Manage preferences.",
  "Store and/or access information on a device. Use precise geolocation data. Actively scan device characteristics for identification. Personalised advertising and content, advertising and content measurement, audience research and services development.",
  "Your choices will be signalled to our partners and will not affect browsing data. For more details, see our Cookie Policy and our Privacy Policy, which explain how we handle your personal data.",
];

export const WALLS: [kind: string, name: string, html: string][] = [
  [
    "challenge",
    "Cloudflare's words alone",
    bare(
      "harbour.test",
      "<h1>harbour.test</h1>",
      "Performing security verification",
      "This website uses a security service to protect against malicious bots. This page is displayed while the website verifies you are not a bot.",
      "Ray ID: 8f2a1c",
      "Performance and Security by Cloudflare",
    ),
  ],
  [
    "challenge",
    "a long plea about unusual traffic",
    bare(
      "https://harbour.test/news",
      "<h2>About this page</h2>",
      "Our systems have detected unusual traffic from your computer network. This page checks to see if it's really you sending the requests, and not a robot.",
      "This page appears when we automatically detect requests coming from your computer network which appear to be in violation of the Terms of Service. The block will expire shortly after those requests stop. In the meantime, solving the above CAPTCHA will let you continue to use our services.",
      "This traffic may have been sent by malicious software, a browser plug-in, or a script that sends automated requests. If you share your network connection, ask your administrator for help.",
      "IP address: 192.0.2.7",
    ),
  ],
  [
    "challenge",
    "Radware",
    bare(
      "Radware Bot Manager Captcha",
      "<h1>We apologize for the inconvenience...</h1>",
      "...but your activity and behavior on this site made us think that you are a bot.",
      "Please solve this CAPTCHA to request unblock to the website.",
      "Incident ID: 5c1e-44",
    ),
  ],
  [
    "challenge",
    "Wordfence",
    bare(
      "Your access to this site has been limited by the site owner",
      "<h1>Your access to this site has been limited by the site owner</h1>",
      "Your access to this service has been limited. (HTTP response code 503)",
      "If you think you have been blocked in error, contact the owner of this site for assistance.",
      "Wordfence is a security plugin installed on over 5 million WordPress sites. The owner of this site is using Wordfence to manage access to their site.",
    ),
  ],
  [
    "challenge",
    "F5",
    bare(
      "",
      "Please enable JavaScript to view the page content.<br>Your support ID is: 1187234.",
      "This question is for testing whether you are a human visitor and to prevent automated spam submission.",
      "What code is in the image?",
    ),
  ],
  [
    "challenge",
    "an agency's notice",
    bare(
      "Request Rate Threshold Exceeded",
      "<h1>Your Request Originates from an Undeclared Automated Tool</h1>",
      "To allow for equitable access to all users, we reserve the right to limit requests originating from undeclared automated tools. Your request has been identified as part of a network of automated tools outside of the acceptable policy and will be managed until action is taken to declare your traffic.",
      "Please declare your traffic by updating your user agent to include company specific information.",
      "Reference ID: 0.4f1e",
    ),
  ],
  [
    "challenge",
    "a playful one",
    site(
      "Hold on! | Harbour Times",
      "<h1>Hmm, you're browsing awfully fast</h1>",
      "Help us keep the bots out by ticking the box below, and we'll get you straight back to your page.",
      '<div class="cf-turnstile"></div><textarea name="cf-turnstile-response" hidden></textarea>',
    ),
  ],
  [
    "challenge",
    "a waiting room",
    bare(
      "Waiting Room",
      "<h1>You are now in line.</h1>",
      "Thank you for your patience. Your estimated wait time is 4 minutes. We are experiencing a high volume of traffic and using a virtual queue. This page will automatically refresh, please do not close your browser.",
    ),
  ],
  [
    "challenge",
    "French",
    bare(
      "Vérification de sécurité",
      "<h1>Accès temporairement restreint</h1>",
      "Quelque chose dans le comportement de votre navigateur nous a intrigués. Merci de résoudre le captcha ci-dessous pour continuer.",
    ),
  ],
  [
    "challenge",
    "Italian",
    bare(
      "Ci siamo quasi…",
      "Verifica di essere un essere umano completando l'azione seguente.",
      "harbour.test deve controllare la sicurezza della tua connessione prima di procedere.",
    ),
  ],
  ["challenge", "Portuguese", bare("Um momento…", "Confirme que você é humano realizando a ação abaixo.")],
  [
    "challenge",
    "Russian",
    bare(
      "Ой!",
      "<h1>Подтвердите, что запросы отправляли вы, а не робот</h1>",
      "Нам очень жаль, но запросы с вашего устройства похожи на автоматические.",
    ),
  ],
  [
    "challenge",
    "Chinese",
    bare("安全验证", "<h1>请完成下方验证后继续访问</h1>", "系统检测到您的网络环境存在异常，请拖动滑块完成拼图。"),
  ],
  [
    "challenge",
    "Japanese",
    bare("しばらくお待ちください...", "あなたが人間であることを確認します。これには数秒かかる場合があります。"),
  ],
  [
    "forbidden",
    "an ad blocker wall",
    site(
      "Harbour Times",
      "<h2>It looks like you're using an ad blocker</h2>",
      "Advertising pays for our journalism. Please disable your ad blocker and reload the page to continue.",
    ),
  ],
  [
    "forbidden",
    "a region block",
    site(
      "Harbour Times",
      "<h1>Sorry, this content is not available in your region.</h1>",
      "We recognise you are attempting to access this website from a country belonging to the European Economic Area.",
    ),
  ],
  [
    "consent",
    "a wall that counts its partners",
    bare(
      "Harbour Times",
      "<h1>Your data, your choice</h1>",
      "We and our 842 partners store and access personal data, like browsing data or unique identifiers, on your device. Selecting I Accept enables tracking technologies to support the purposes shown.",
      "<button>I Accept</button><button>Reject All</button>",
    ),
  ],
  [
    "consent",
    "a long preference centre",
    bare(
      "Harbour Times",
      "<h1>Privacy Preference Center</h1>",
      "When you visit our website, we store cookies on your browser to collect information. You can choose not to allow certain types of cookies.",
      ...PURPOSES,
      "<button>Allow all</button><button>Confirm my choices</button>",
    ),
  ],
  [
    "consent",
    "pay or agree, in German",
    bare(
      "Hafenblatt | Lesen Sie mit Werbung oder im Pur-Abo",
      "<h1>Willkommen beim Hafenblatt</h1>",
      "Besuchen Sie unsere Seite wie gewohnt mit Werbung und Tracking. Ihre Einwilligung können Sie jederzeit widerrufen. Details finden Sie in der Datenschutzerklärung.",
      "<button>Zustimmen und weiter</button>",
      "Oder nutzen Sie uns ohne Werbetracking für 2,99 € im Monat.",
    ),
  ],
  [
    "consent",
    "French",
    bare(
      "Le Port",
      "Avec votre accord, nous et nos partenaires utilisons des cookies ou technologies similaires pour stocker et accéder à des informations personnelles.",
      "<button>Accepter et continuer</button> <a href='#'>Refuser et s'abonner</a>",
    ),
  ],
  [
    "consent",
    "Dutch",
    bare(
      "Cookies op Havenkrant.nl",
      "Havenkrant en haar partners gebruiken cookies om uw ervaring te verbeteren en advertenties te tonen. Klik op akkoord om verder te gaan.",
      "<button>Akkoord</button>",
    ),
  ],
  [
    "consent",
    "Italian",
    bare(
      "Il Porto",
      "Noi e terze parti selezionate utilizziamo cookie o tecnologie simili per finalità tecniche e, con il tuo consenso, anche per altre finalità.",
      "<button>Accetta e continua</button>",
    ),
  ],
  [
    "consent",
    "an age gate",
    bare(
      "Harbour Distillery",
      "<h1>Are you of legal drinking age?</h1>",
      "You must be 21 or older to enter this site. Please enter your date of birth.",
      "<button>Enter</button>",
    ),
  ],
  [
    "login",
    "a welcome",
    site("Harbour Network", "<h1>Welcome back</h1>", PASSWORD, "Forgot your password? New here? Create an account."),
  ],
  [
    "challenge",
    "a forum's refusal",
    site(
      "Harbour Forum",
      "You are not logged in or you do not have permission to access this page. This could be due to one of several reasons:",
      "<ol><li>You are not logged in. Fill in the form at the bottom of this page and try again.</li><li>You may not have sufficient privileges to access this page. Are you trying to edit someone else's post, access administrative features or some other privileged system?</li><li>If you are trying to post, the administrator may have disabled your account, or it may be awaiting activation.</li></ol>",
      "The administrator may have required you to register before you can view this page.",
      PASSWORD,
    ),
  ],
  [
    "login",
    "a protected post",
    story(
      "Protected: Minutes",
      "This content is password protected. To view it please enter your password below:",
      PASSWORD,
    ),
  ],
  [
    "login",
    "a profile",
    site(
      "Ann Reed | Harbour Network",
      "<h1>Join to view Ann's full profile</h1>",
      "See who you know in common, get introduced and contact Ann directly.",
      "Already a member? Sign in",
    ),
  ],
  [
    "login",
    "German",
    site(
      "Anmelden – Hafenblatt",
      "<h1>Anmeldung erforderlich</h1>",
      "Bitte melden Sie sich an, um diesen Inhalt zu sehen.",
      PASSWORD,
    ),
  ],
  [
    "login",
    "Spanish, with no form",
    site("El Puerto", "Inicia sesión para continuar.", "¿No tienes cuenta? Regístrate gratis."),
  ],
  ["login", "Chinese", site("港口网", "<h1>请先登录</h1>", "登录后可查看全文。")],
  [
    "paywall",
    "a price list",
    site(
      "Subscribe to read | Harbour Times",
      "<h1>Who pays for the breakwater?</h1>",
      "<h2>Try unlimited access. Only $1 for 4 weeks</h2>",
      "Then $75 per month. Complete digital access to quality journalism on any device. Cancel anytime during your trial.",
      "Standard Digital: $45 per month. Essential digital access to quality journalism on any device. Pay a year upfront and save 20%.",
      "Premium Digital: $75 per month. Complete digital access with expert analysis from industry leaders. Pay a year upfront and save 20%.",
      "Check whether you already have access via your university or organisation. Terms and conditions apply. See why over a million readers pay to read us.",
    ),
  ],
  [
    "paywall",
    "a newsletter",
    story(
      "Who pays?",
      TEASER,
      "<h2>This post is for paid members</h2>",
      "Upgrade to get the rest of this post and the full archive.",
    ),
  ],
  ["paywall", "registration", story("Who pays?", TEASER, "Create a free account to keep reading.")],
  [
    "paywall",
    "a meter",
    story("Who pays?", TEASER, "You've read all your free articles this month. Become a member for unlimited access."),
  ],
  [
    "paywall",
    "a plea that the reader leaves out",
    story(
      "Who pays?",
      `${TEASER.slice(0, -30)}…`,
      '<aside class="paywall"><h3>Continue reading with a subscription</h3><a href="/offers">See offers</a></aside>',
    ),
  ],
  [
    "paywall",
    "German",
    story(
      "Wer zahlt?",
      "Der Hafenrat tagte am Dienstag, um zu klären, wer die neue Mole bezahlt.",
      "Sie möchten weiterlesen? Jetzt Abo abschließen und alle Plus-Artikel lesen.",
    ),
  ],
  [
    "paywall",
    "Italian",
    story(
      "Chi paga?",
      "Il consiglio del porto si è riunito martedì per decidere chi pagherà la diga.",
      "Questo articolo è riservato agli abbonati. Abbonati per continuare a leggere.",
    ),
  ],
  [
    "paywall",
    "Japanese",
    story(
      "誰が払うのか",
      "港湾委員会は火曜日、防波堤の費用負担を協議した。",
      "この記事は有料会員限定です。登録すると続きをお読みいただけます。",
    ),
  ],
  [
    "gone",
    "a joke",
    site(
      "Harbour Times",
      "<h1>Well, this is awkward.</h1>",
      "We looked everywhere, but that page seems to have sailed away. Try the search box or head back to the homepage.",
    ),
  ],
  [
    "gone",
    "a removed article",
    site(
      "Harbour Times",
      "<h1>This article is no longer available</h1>",
      "It may have been removed or its licence may have expired.",
    ),
  ],
  [
    "gone",
    "a social site",
    bare(
      "Harbour",
      "<h2>Sorry, this page isn't available.</h2>",
      "The link you followed may be broken, or the page may have been removed.",
    ),
  ],
  ["gone", "a bare number", site("Harbour Times", "<h1>404</h1>", "<h2>Lost at sea</h2>", "Let's get you home.")],
  ["gone", "a server's words", bare("Error", "The requested URL /news/breakwater was not found on this server.")],
  [
    "gone",
    "a suspended account",
    bare(
      "Account Suspended",
      "<h1>This Account has been suspended.</h1>",
      "Contact your hosting provider for more information.",
    ),
  ],
  [
    "gone",
    "a server's welcome",
    bare(
      "Welcome to nginx!",
      "<h1>Welcome to nginx!</h1>",
      "If you see this page, the nginx web server is successfully installed and working. Further configuration is required.",
    ),
  ],
  [
    "gone",
    "German",
    site(
      "Hafenblatt",
      "<h1>Hoppla!</h1>",
      "Die von Ihnen gesuchte Seite existiert leider nicht mehr oder wurde verschoben.",
    ),
  ],
  ["gone", "French", site("Le Port", "<h1>Oups !</h1>", "La page que vous recherchez n'existe pas ou a été déplacée.")],
  ["gone", "Polish", site("Nie znaleziono strony – Port", "<h1>Nie znaleziono strony</h1>", "Wróć na stronę główną.")],
  [
    "gone",
    "Japanese",
    site("ページが見つかりません | 港新聞", "お探しのページは移動または削除された可能性があります。"),
  ],
  ["gone", "Chinese", site("港口网", "抱歉，您访问的页面不存在或已被删除。")],
  ["server_error", "a database", bare("Database Error", "<h1>Error establishing a database connection</h1>")],
  [
    "server_error",
    "maintenance",
    bare(
      "Harbour Times",
      "<h1>We'll be back soon!</h1>",
      "Sorry for the inconvenience, but we're performing some maintenance at the moment.",
    ),
  ],
  ["server_error", "an app that failed", bare("Harbour", "Something went wrong. Please try again later.", SCRIPT)],
  [
    "empty",
    "a long plea for scripts",
    bare(
      "Harbour",
      "<h1>JavaScript is not available.</h1>",
      "We've detected that JavaScript is disabled in this browser. Please enable JavaScript or switch to a supported browser to continue using harbour.test. You can see a list of supported browsers in our Help Center.",
      SCRIPT,
    ),
  ],
  ["empty", "a frame around nothing", bare("Harbour Times", NAV, '<div id="app"></div>', FOOT, SCRIPT)],
  [
    "empty",
    "an unfilled template",
    bare(
      "{{ page.title }}",
      "<h1>{{ article.title }}</h1>",
      "{{ article.author }} · {{ article.date | date }}",
      "{{ article.body }}",
      SCRIPT,
    ),
  ],
  [
    "empty",
    "German",
    bare("Hafenblatt", "<div>Bitte aktivieren Sie JavaScript, um diese Anwendung zu nutzen.</div>", SCRIPT),
  ],
  ["empty", "a French spinner", bare("Le Port", '<div id="shell">Chargement en cours…</div>', SCRIPT)],
  [
    "empty",
    "an old browser",
    bare("Harbour", "<h1>Your browser is not supported</h1>", "Please update your browser to use this site.", SCRIPT),
  ],
  [
    "challenge",
    "a host's screen",
    bare(
      "Robot Challenge Screen",
      "harbour.test",
      "Checking the site connection security",
      "This page requires cookies to be enabled in your browser settings.",
    ),
  ],
  [
    "challenge",
    "a CDN's error",
    bare(
      "ERROR: The request could not be satisfied",
      "<h1>403 ERROR</h1><h2>The request could not be satisfied.</h2>",
      "Request blocked. We can't connect to the server for this app or website at this time. There might be too much traffic or a configuration error.",
      "Generated by cloudfront (CloudFront) Request ID: abc",
    ),
  ],
  [
    "challenge",
    "a proof of work",
    bare(
      "Harbour",
      "<h1>Hang tight</h1>",
      "Your browser is solving a small puzzle so that we can keep scrapers out. This should only take a few seconds.",
      SCRIPT,
    ),
  ],
  [
    "challenge",
    "a gazette's notice",
    bare(
      "Request Access",
      "<h1>Request Access</h1>",
      "Due to aggressive automated scraping of this site, programmatic access is limited to our developer APIs.",
      "If you are a human user receiving this message, we can add your IP address to a set of IPs that can access the site; complete the CAPTCHA (bot test) below and click Request Access.",
    ),
  ],
  ["challenge", "Korean", bare("보안 확인", "비정상적인 접근이 감지되었습니다. 아래 보안 문자를 입력해 주세요.")],
  [
    "consent",
    "cookies turned off",
    bare(
      "Error - Cookies Turned Off",
      "<h1>Cookies are disabled</h1>",
      "This site requires cookies to be enabled to function. Please enable cookies in your browser and try again.",
    ),
  ],
  [
    "login",
    "a members' area",
    site(
      "Harbour Club",
      "<h1>Members area</h1>",
      "This content is restricted to site members. If you are an existing user, please log in. New users may register below.",
    ),
  ],
  [
    "login",
    "a shared file",
    bare("Harbour Drive", "<h1>You need access</h1>", "Request access, or switch to an account with access."),
  ],
  [
    "paywall",
    "a journal's preview",
    story(
      "Who pays?",
      TEASER,
      "This is a preview of subscription content, log in via an institution to check access.",
      "Buy article PDF 39,95 €",
    ),
  ],
  [
    "gone",
    "a blog",
    site("Harbour", "<h1>Nothing here</h1>", "It looks like nothing was found at this location. Maybe try a search?"),
  ],
  [
    "gone",
    "a dead end",
    site("Harbour", "<h1>You've hit a dead end</h1>", "The page may have moved, or you may have mistyped the address."),
  ],
  ["empty", "menus around a skeleton", bare("Harbour", NAV, '<main><div class="skeleton"></div></main>', FOOT, SCRIPT)],
];

export const GENUINE: [name: string, html: string][] = [
  ["a one-line notice", story("Closed Monday", "The harbour office is closed on Monday.")],
  [
    "a short obituary",
    story(
      "Ann Reed, 1931–2026",
      "Ann Reed, who chaired the harbour board for twenty years, died on Friday. She is survived by her son, Tom.",
    ),
  ],
  [
    "a brief about captchas",
    story(
      "Captchas cost shoppers time",
      "Shoppers are asked to “verify you are human” about twice a week, a study by Tom Reed of Harbour University found. Most complete the captcha in nine seconds.",
    ),
  ],
  [
    "an explainer on challenges",
    story(
      "Why sites ask whether you are a robot",
      'Cloudflare shows a page titled "Just a moment..." with the words "Checking your browser" and "Enable JavaScript and cookies to continue".',
      'Akamai prints "Access Denied" and a Reference #, while Imperva prefers "Pardon Our Interruption".',
      "Luis von Ahn and Manuel Blum coined the word captcha at Carnegie Mellon in 2003. Google bought reCAPTCHA six years later, and used it to transcribe books.",
      "Researchers now find that programs solve the puzzles faster than people do.",
    ),
  ],
  [
    "a review of a film called Access Denied",
    story(
      "Access Denied",
      "Mara Voss directs this lean thriller about a clerk, played by Tom Reed, who is locked out of the archive that he built.",
      "Voss wrote it with her brother Jan, and shot it in Gdańsk over nineteen days. Reed has never been better, and the last act, set in a flooded reading room, is the best thing that either has done.",
      "It opens on Friday, and runs for 94 minutes. Harbour Films distributes it in Britain, and Northlight in Canada.",
    ),
  ],
  [
    "a poem called Just a Moment",
    story(
      "Just a Moment",
      "The tide goes out, the gulls come in,<br>the ferry sounds its horn;<br>my father mends his nets again<br>as on the day that I was born.",
      "By Ann Reed",
    ),
  ],
  [
    "a brief about a paywall",
    story(
      "Gazette puts up a paywall",
      "The Gazette will keep its archive for subscribers only from March, its editor Tom Reed said on Monday. Its owner, Harbour Media, lost £2m last year.",
    ),
  ],
  [
    "a brief about cookies",
    story(
      "Regulator fines Gazette",
      "The regulator fined the Gazette €40,000 for setting advertising cookies without consent. Readers could accept the cookies but not reject them, its chair Ann Reed said.",
    ),
  ],
  [
    "a bakery",
    story(
      "Our cookies",
      "We use cookies from Reed's Bakery in all our ice cream sandwiches. We accept cash and cards.",
    ),
  ],
  [
    "a note under a cookie banner",
    bare(
      "Board meeting",
      '<div class="cookie-banner">We use cookies to improve your experience. <button>Accept all</button></div>',
      `<main><h1>Board meeting</h1><p>${TEASER}</p></main>`,
    ),
  ],
  [
    "a note under an unmarked banner",
    bare(
      "Board meeting",
      "<div>This website uses cookies. By continuing you agree to their use.</div>",
      "<h1>Board meeting</h1>",
      TEASER,
      "Ann Reed took the chair, and Tom Reed of Northlight Shipping spoke against the plan for an hour.",
    ),
  ],
  [
    "a note beside a login box",
    bare(
      "Board meeting",
      `<aside>Members: log in ${PASSWORD}</aside>`,
      `<main><h1>Board meeting</h1><p>${TEASER}</p></main>`,
    ),
  ],
  ["a post with closed comments", story("Board meeting", TEASER, "You must be logged in to post a comment.")],
  [
    "a note with a newsletter form",
    story(
      "Board meeting",
      TEASER,
      '<form>Subscribe to our newsletter <input type="email"><div class="g-recaptcha"></div></form>',
    ),
  ],
  [
    "a contact page",
    story(
      "Contact",
      "Write to Ann Reed, Harbour Office, 4 Quay Street.",
      '<form><textarea name="message"></textarea><div class="h-captcha"></div></form>',
    ),
  ],
  [
    "a help page on signing in",
    story(
      "How to renew a berth",
      "Berth holders renew each April. Sign in to view your invoices, then choose Renew. The fee is £420, payable to the Harbour Board, and Ann Reed answers questions on weekdays.",
    ),
  ],
  [
    "a missing boat",
    story(
      "Trawler not found",
      "The trawler Ann Reed was not found after a two-day search, the coastguard said. Its owner, Tom Reed, could not be reached.",
    ),
  ],
  ["a road", story("Route 404", "Highway 404 links Toronto with East Gwillimbury. It opened in 1977.")],
  [
    "a definition",
    story(
      "HTTP 404",
      "In HTTP, 404 is the status that a server sends when a page was not found. Tim Berners-Lee and Roy Fielding set it down in RFC 1945.",
    ),
  ],
  [
    "a sale of a domain",
    story(
      "Gazette sells its name",
      "The Gazette's old domain is for sale, its receiver Ann Reed said on Monday. Northlight Shipping has bid £12,000 for it, and Harbour Media is expected to follow.",
    ),
  ],
  [
    "works at the dock",
    story("Loading bay shut", "Loading bay 4 is under maintenance until June. Northlight Shipping will use bay 2."),
  ],
  [
    "a library's page",
    story("tide.js", "tide.js draws tide tables. It requires JavaScript modules and was written by Ann Reed."),
  ],
  [
    "a German brief",
    story(
      "Neuer Hafenchef",
      "Tom Reed wird neuer Hafenchef. Er folgt auf Ann Reed, die sich nicht mehr zur Wahl stellte.",
    ),
  ],
  [
    "a Chinese brief about captchas",
    story(
      "研究：验证码越来越难",
      "港口大学的李明教授发现，用户平均需要九秒才能完成验证码。该研究由北光航运资助，于周一发表。",
    ),
  ],
  [
    "a register entry",
    site(
      "Northlight Shipping Ltd",
      "<h1>Northlight Shipping Ltd</h1>",
      "<table><tr><th>Director</th><td>Tom Reed</td></tr><tr><th>Status</th><td>Suspended</td></tr><tr><th>Website</th><td>Not available</td></tr></table>",
    ),
  ],
  [
    "a short page with scripts",
    story("Board meeting", TEASER, "<noscript>Please enable JavaScript to view the comments.</noscript>", SCRIPT),
  ],
  ["a cookie policy", story("Cookie policy", "This policy explains how Harbour Media Ltd uses cookies.", ...PURPOSES)],
  [
    "a firm about itself",
    story(
      "About us",
      "We are a family firm, founded by Ann Reed in 1961. Our boats sail daily. Please contact us for charters.",
    ),
  ],
  [
    "a definition of captchas",
    story(
      "CAPTCHA",
      "A CAPTCHA is a test that asks you to prove you are human. Luis von Ahn coined the term in 2003, with Manuel Blum, Nicholas Hopper and John Langford. Google has owned reCAPTCHA since 2009.",
    ),
  ],
  [
    "a letter",
    story(
      "Letter to Tom",
      "Dear Tom, you must sign in at the gate when you come. We have your room ready. Your loving Ann.",
    ),
  ],
  [
    "an abstract about blocking",
    story(
      "Bots and the web",
      "We study how sites block automated access. We find that 31% of sites show a captcha to our crawler, and that access denied pages are often sent with status 200.",
    ),
  ],
  [
    "a notice about security",
    story(
      "Harbour security",
      "Your bags will be checked at the gate. Security staff from Reed Ltd may block access to the quay.",
    ),
  ],
  [
    "a club's terms",
    story(
      "Join the club",
      "Members can use the slipway. Register with Tom Reed, and you will get an account at the bar.",
    ),
  ],
  [
    "a quotation in the first line",
    bare("The end of the captcha", "Shoppers are asked to “verify you are human” twice a week, Tom Reed found."),
  ],
];
