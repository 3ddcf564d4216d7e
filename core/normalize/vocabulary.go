package normalize

import (
	"slices"
	"strings"
	"sync"
)

// fillers are dropped: hesitations and hums.
var fillers = set("uh uhh uhm um umm er erm err ah ahh eh ehm hm hmm hmmm mm mmm mhm mmhm mmhmm")

var (
	pronouns      = set("he she it that there here this everyone everybody someone somebody nobody everything something nothing")
	questionWords = set("what where when why who how")
)

// phrases gives the readings that no rule finds.
var phrases = map[string]string{
	"can't": "can not", "cannot": "can not", "won't": "will not", "shan't": "shall not", "ain't": "ain't",
	"let's": "let us", "y'all": "you all", "y'know": "you know", "c'mon": "come on", "d'you": "do you",
	"gonna": "going to", "wanna": "want { to / a }", "gotta": "got { to / a }", "kinda": "kind of", "sorta": "sort of",
	"outta": "out of", "oughta": "ought to", "dunno": "do not know", "gimme": "give me", "lemme": "let me",
	"coulda": "could have", "woulda": "would have", "shoulda": "should have",
	"'cause": "because", "cuz": "because", "coz": "because", "cos": "{ because / cos }", "'em": "them",
	"'til": "until", "til": "until", "till": "{ until / till }", "alright": "all right",
	"ok": "okay", "yup": "yep", "yea": "{ yeah / yea }", "thru": "through", "tho": "though",
	"mr": "mister", "mrs": "missus", "ms": "{ miss / ms }", "dr": "{ doctor / drive }", "st": "{ saint / street }",
	"prof": "{ professor / prof }", "jr": "junior", "sr": "senior", "vs": "versus", "etc": "et cetera", "etcetera": "et cetera",
	"mg": "{ milligrams / milligram / m g }", "kg": "{ kilograms / kilogram / kilos }", "km": "{ kilometers / kilometer }",
	"cm": "{ centimeters / centimeter }", "ml": "{ milliliters / milliliter / mils / m l }", "mph": "miles { per / an } hour",
	"%": "percent", "&": "and", "+": "plus", "=": "equals", "@": "at", "#": "{ number / hash / hashtag }", "°": "{ degrees / degree }",
	"$": "{ dollars / dollar }", "£": "{ pounds / pound }", "€": "{ euros / euro }", ".": "{ dot / point }", ",": "", ":": "", "/": "",
}

// britishStems pairs a part of a British spelling with the American one. A
// part matches anywhere in a word, unless ^ or $ ties it to an end.
const britishStems = `
	armour armor  behaviour behavior  candour candor  clamour clamor  colour color  endeavour endeavor  favour favor
	fervour fervor  flavour flavor  harbour harbor  honour honor  humour humor  labour labor  neighbour neighbor  odour odor
	parlour parlor  rigour rigor  rumour rumor  saviour savior  savour savor  splendour splendor  tumour tumor  valour valor
	vapour vapor  vigour vigor  calibre caliber  centred centered  centring centering  centre center  fibre fiber  litre liter
	lustre luster  meagre meager  metre meter  manoeuvred maneuvered  manoeuvring maneuvering  manoeuvre maneuver
	sombre somber  spectre specter  theatre theater  defence defense  licence license  offence offense  pretence pretense
	practise practice  practising practicing  analyse analyze  analysing analyzing  paralyse paralyze  catalyse catalyze
	catalogued cataloged  catalogue catalog  dialogue dialog  analogue analog  programme$ program  programmes$ programs
	aemia emia  aemic emic  haem hem  paed ped  gynaec gynec  anaesth anesth  caesarean cesarean  faec fec  mediaeval medieval
	rrhoea rrhea  ^oesoph esoph  ^oestr estr  oedema edema  foet fet  coeliac celiac  pnoea pnea  homoeo homeo
	cancell cancel  channell channel  counsell counsel  diall dial  fuell fuel  labell label  levell level  marvell marvel
	modell model  quarrell quarrel  signall signal  totalled totaled  totalling totaling  travell travel
	jewellery jewelry  woollen woolen  enrol$ enroll  enrolment enrollment  fulfil$ fulfill  fulfilment fulfillment
	instalment installment  skilful skillful  wilful willful  focussed focused  focussing focusing  benefitt benefit
	judgement judgment  acknowledgement acknowledgment  ^ageing aging  aeroplane airplane  aluminium aluminum  artefact artifact
	^cheque$ check  ^cheques$ checks  ^cosy cozy  doughnut donut  ^draught draft  ^grey$ gray  ^greyish grayish  ^kerb curb
	^mould mold  moustache mustache  plough plow  pyjama pajama  sceptic skeptic  ^storey$ story  sulph sulf  ^tyre$ tire
	^tyres$ tires  yoghurt yogurt  adviser advisor  ^towards$ toward  ^afterwards$ afterward  ^amongst$ among  ^whilst$ while
	^learnt$ learned  ^spelt$ spelled  ^burnt$ burned  ^dreamt$ dreamed`

var britishToAmerican = sync.OnceValue(func() *strings.Replacer {
	pairs := strings.Fields(britishStems)
	for i := 0; i < len(pairs); i += 2 {
		if strings.HasSuffix(pairs[i], "$") {
			pairs[i+1] += "$"
		}
	}
	return strings.NewReplacer(pairs...)
})

// alwaysIse holds the ends of the words whose "ise" is no suffix.
var alwaysIse = strings.Fields(`advertise aise chastise demise despise expertise franchise guise merchandise oise
	paradise premise promise comprise surprise enterprise reprise apprise sunrise uprise ruise surmise treatise vise wise
	louise denise`)

// american returns a word in its American spelling.
func american(word string) string {
	if !isASCII(word) || strings.ContainsAny(word, "^$") {
		return word
	}
	word = strings.Trim(britishToAmerican().Replace("^"+word+"$"), "^$")
	for _, ending := range []string{"ise", "ised", "ises", "ising", "iser", "isers", "isation", "isations", "isational"} {
		stem, ok := strings.CutSuffix(word, ending)
		if !ok || len(stem) < 4 {
			continue
		}
		if isCise(stem) || slices.ContainsFunc(alwaysIse, func(end string) bool { return strings.HasSuffix(stem+"ise", end) }) {
			return word
		}
		return stem + "iz" + ending[2:]
	}
	return word
}

// isCise tells "exercise" and "precise" from "criticise".
func isCise(stem string) bool { return strings.HasSuffix(stem, "c") && !strings.HasSuffix(stem, "ic") }

// compounds are written as one word or as two.
var compounds = sync.OnceValue(func() map[string]string {
	const list = `air-fare any-more any-time any-one any-place a-while back-end back-pack back-up back-yard base-line bed-time
		birth-day black-board brain-storm break-down break-even build-up cash-flow cell-phone check-list check-out check-up
		child-care class-room clean-up co-worker course-work data-base data-set day-care day-time dead-line desk-top
		down-side down-time e-mail e-commerce every-day every-one feed-back file-name fire-wall follow-up frame-work front-end
		front-line full-time good-bye good-night half-way hand-out hard-ware head-ache head-count head-phone head-wind
		health-care heart-beat heart-burn home-page home-work hot-line house-hold key-board key-word kick-off lap-top
		lay-off lay-out life-cycle life-style life-time line-up lock-down log-in long-term lunch-time make-up market-place
		mean-time mid-day mind-set mock-up night-time non-profit non-stop note-book off-line on-board on-going on-line on-site
		over-time part-time pass-word pay-check pick-up pipe-line play-back power-point print-out real-time road-map roll-out
		run-time screen-shot set-up share-holder short-cut short-term shut-down sign-up slow-down smart-phone some-day
		some-one some-place some-time spread-sheet stake-holder stand-alone stand-by stand-point start-up stomach-ache tail-wind
		take-away team-work text-book time-frame time-line time-out time-table tool-kit touch-screen trade-off turn-around
		turn-over up-front user-name voice-mail web-cast web-page web-site week-day week-end well-being white-board wi-fi
		wide-spread work-around work-flow work-force work-load work-out work-place work-shop world-wide`
	split := map[string]string{}
	for compound := range strings.FieldsSeq(list) {
		first, second, _ := strings.Cut(compound, "-")
		split[first+second], split[first+second+"s"] = first+" "+second, first+" "+second+"s"
	}
	return split
})

// splitCompound offers the two words beside the one, which stays one word
// wherever both sides write it so.
func splitCompound(word string) string {
	if apart, ok := compounds()[word]; ok {
		return either(word, apart)
	}
	return word
}
