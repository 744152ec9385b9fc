import { wordKeys } from "../words.ts";

export type Gender = "male" | "female";

const keys = (list: string): ReadonlySet<string> => new Set(wordKeys(list));

const MALE = keys(`
  aaron abdul abel abraham adam adolf adrian ahmed aidan alain alan alastair albert alec alessandro alexander
  alexandre alexei alexis alf alfie alfred ali allan allen alvin ambrose amos anders andre andreas andrei andrew
  andrzej andy angus anselm anthony antoine anton antti archibald archie arne arnold arthur augustus barack barnaby
  barry bartholomew basil ben benedict benjamin bernard bernd bernie bert bertram bill billy bjorn bob bobby boris
  brad bradley brandon brendan brett brian bruce bruno bryan caleb calvin carl carlo cecil cedric charles charlie
  chester christian christoph christopher chuck clarence claude clement clifford clive clyde colin conrad cornelius
  craig curtis cuthbert cyril cyrus damian dan daniel danny darren dave david dennis derek desmond dick dieter dirk
  dmitri dmitry dominic donald douglas duncan dwight dylan ebenezer ed eddie edgar edmund edward edwin eli
  elias elijah elmer elon emil emmanuel enoch enrico eric erich erik ernest ernst ethan eugene eustace evan ezra fabio
  felix ferdinand florian francesco francis francois frank franklin franz fred frederic frederick friedrich fritz
  gabriel gareth gary gavin geoff geoffrey georg george georges gerald gerard gerhard gilbert giles giorgio
  giovanni giuseppe glenn godfrey gordon graham greg gregory grzegorz guido gunter gunther gustav hal hamish hank hans
  harold harry harvey hassan heinrich heinz helmut henri henry herbert herman hermann hiram horace horst howard hubert
  hugh hugo humphrey hussein ian ibrahim igor imran irving isaac istvan ivan jack jacob jacques jake jakob jakub james
  janos jared jason jasper jeff jeffrey jens jeremiah jeremy jerome jerry jesse jim jimmy jiri joachim joao joe joel
  johan johann johannes john johnny jon jonas jonathan jorg josef joseph josh joshua josiah juergen juha julian julien
  julius jurgen jussi justin karl kaspar keith ken kenneth kevin khalid klaus konrad krzysztof kurt kyle larry
  lars laszlo laurence laurent lawrence leo leon leonard leonardo leopold lester levi lewis liam lionel lloyd louis
  luca lucas lucien ludwig luigi lukas lukasz luke magnus mahmoud malcolm manfred marc marcel marcin marco marcus
  marek mark markus martin marvin massimo matt matteo matthew matthias maurice max maximilian mehmet melvin
  michael michal michel mike mikhail mikko milton mohamed mohammad mohammed morris moses muhammad murray mustafa nat
  nathan nathaniel ned neil neville nicholas nick nicolas nigel nikolai nils noah norman olaf oliver omar oscar oswald
  otto owen paolo patrick paul paulo pavel pawel pekka percival percy pete peter petr phil philip philippe phillip
  pierre pietro piotr quentin rahul rainer rajesh ralph randall randolph raymond reginald reuben rex richard rick rob
  robert roderick rodney roger roland rolf ron ronald ross roy rudolf rufus rupert russell ryan salvatore samuel
  sanjay saul scott sean sebastian sergei seth silas simon solomon stanley stefan stefano stephen steve steven stig
  stuart sven tadeusz ted teddy terence thaddeus theo theodore thierry thomas tim timo timothy tobias toby todd tom
  tomasz tommy tony travis trevor tristan ulrich uwe vaclav vernon victor viktor vincent vincenzo virgil vladimir
  wallace walter warren wayne werner wesley wilbur wilfred wilhelm will willem william willie willy winston wojciech
  wolfgang xavier yuri yusuf zachary zbigniew zoltan александр алексей анатолий андрей антон аркадий артём артур
  богдан борис вадим валентин валерий василий виктор виталий владимир владислав всеволод вячеслав геннадий георгий
  герман глеб григорий давид даниил денис дмитрий евгений егор захар иван игорь илья иосиф кирилл константин лев
  леонид максим марк михаил никита николай олег павел пётр роман руслан семён сергей станислав степан тимур фёдор
  эдуард юрий яков ярослав андрій василь віктор віталій володимир дмитро євген іван ігор микола михайло олександр
  олексій павло петро сергій тарас юрій`);
const FEMALE = keys(`
  abby abigail ada adela adelaide adele adeline agatha agnes agnieszka aileen aisha alexandra alice alison alma amanda
  amber amelia amina amy anastasia angela angelica anita anja ann anna annabella annalena anne annette annie antonia
  arabella astrid audrey augusta aurora barbara beatrice becky belinda bella bertha beryl bess bessie beth betsy betty
  beverly bianca birgit blanche bonnie brenda bridget brigitte camilla carla carlotta carol caroline carolyn carrie
  cassandra catherine cathy cecilia cecily celia celine charlotte chiara chloe christina christine cindy claire clara
  clarissa claudia colette connie constance cora cornelia cynthia daisy daniela danielle daphne debbie deborah debra
  delia denise diana diane dinah dolly donna dora doris dorothea dorothy edith edna effie eileen elaine eleanor elinor
  elisabeth eliza elizabeth ella ellen ellie elsa elsie elvira emilia emily emma emmeline enid erica erika erin
  estelle esther ethel eugenia eunice eva evelyn ewa fanny fatima felicity fiona flora florence frances francesca
  francoise frida gabrielle gail georgiana geraldine gertrude gillian giovanna gisela giulia gladys gloria grace greta
  gwen gwendolen hanna hannah harriet hattie hazel heather heidi helen helena helene helga henrietta hetty
  hilda hillary ida imogen ingrid irene irina iris irma isabella isabelle ivanka ivy jackie jacqueline jana jane janet
  janice jemima jennie jennifer jenny jessica jessie jill joan joanna joanne johanna josephine josie joyce judith judy
  julia juliana julianne julie juliet kamala karen karin katarzyna kate katharina katharine katherine kathleen kathryn
  kathy katie katrin kitty kristin kristina laetitia laura lauren lavinia leah leila lena leonora letitia lilian
  lillian lily linda lisa liz lizzie lizzy lois lola lorna lottie louisa louise lucinda lucretia lucy lydia lynn mabel
  madeleine madeline madge magdalena maggie malgorzata marcia margaret margery margot marian marianne marie marilyn
  marina marion marjorie martha martina martine mary matilda maud maude maureen maya meg megan melania melinda melissa
  michaela michelle mildred millicent millie minnie miranda miriam moira molly monica monika muriel myra nadia nancy
  naomi natalia natalie nell nellie nicole nina nora norah norma olga olive olivia pamela patricia paula pauline peggy
  penelope petra philippa phoebe phyllis polly priscilla priya prudence rachel rebecca regina renate rhoda rita
  roberta rosalind rosamond rosemary rosie ruth sabina sabine sally samantha sandra sara sarah selina sharon sheila
  shirley simone sofia sonia sonya sophia sophie stella stephanie sue susan susanna susannah susanne susie suzanne
  sybil sylvia tamara tanya tatiana tess thelma theresa tina ulrike una ursula valentina valerie vanessa
  vera vicky victoria viola violet virginia vivian wanda wendy wilhelmina winifred winnie yvonne zoe zofia александра
  алина алла анастасия анна валентина валерия вера виктория галина дарья евгения екатерина елена елизавета зоя инна
  ирина ксения лариса лидия любовь людмила маргарита марина мария надежда наталия наталья нина оксана ольга полина
  светлана софья тамара татьяна юлия ганна ірина катерина марія надія наталія олександра олена світлана тетяна юлія`);
const SPANISH_MALE = keys(`
  adolfo agustin alberto alejandro alfonso alfredo alvaro andres angel antonio armando arturo augusto carlos cesar
  cristian diego eduardo emilio enrique ernesto esteban federico felipe fernando fidel francisco gerardo gonzalo
  gregorio guillermo gustavo hector hernan humberto ignacio jaime javier jesus joaquin jordi jorge jose josep juan
  julio leopoldo lorenzo luis manuel marcos mariano mario mateo mauricio miguel octavio pablo pedro rafael ramiro
  ramon raul ricardo roberto rodolfo rodrigo ruben salvador santiago sergio tomas vicente`);
const SPANISH_FEMALE = keys(`
  adriana alejandra alicia amparo ana araceli beatriz blanca camila carmen carolina catalina concepcion consuelo
  cristina dolores elena esperanza fernanda gabriela graciela guadalupe ines inmaculada isabel jimena josefa juana
  leticia lourdes lucia luisa manuela margarita maria mariana marisol marta mercedes montserrat nuria paloma pilar
  raquel rocio rosa rosario silvia soledad susana teresa veronica ximena yolanda`);

/** Undefined for a word that is no common forename, or one that both men and women have. */
export function forenameGender(key = ""): Gender | undefined {
  if (FEMALE.has(key) || SPANISH_FEMALE.has(key)) return "female";
  return MALE.has(key) || SPANISH_MALE.has(key) ? "male" : undefined;
}

export function isSpanishForename(key: string): boolean {
  return SPANISH_MALE.has(key) || SPANISH_FEMALE.has(key);
}

export function gendersAgree(a: Gender | undefined, b: Gender | undefined): boolean {
  return !a || !b || a === b;
}
