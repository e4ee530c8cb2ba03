# German. A language model made this translation of en.ftl, and no native speaker has read it.

## General

own-name = Deutsch
decimal-mark = ,
people = { $count ->
    [one] { $count } Person
   *[other] { $count } Personen
}
person = Person { $number }
visitor = Gast
inside = Im Gebäude
back = Zurück
next = Weiter
close = Schließen

## Counts and labels

count-out = { $count } von { $people } raus
count-inside = { $count } drinnen
count-stranded = { $count } ohne Ausweg
count-overcome = { $count } bewusstlos
count-injured = { $count } verletzt
label-out = { $count } draußen
label-opens = öffnet bei { $seconds } s
label-full = voll
label-on-fire = brennt
label-too-high = zu hoch
label-closed = geschlossen
time-lapse = Zeitraffer, { $speed }×
slow-motion = Zeitlupe, { $speed }×
floors-roofless = Ohne Dach
floors-apart = Auseinander
floors-outside = Von außen
floors-cut-away = Aufgeschnitten
floors-one = Ein Geschoss

## Captions

untitled = Eine Räumung: { $people }
site-facts = { $floors ->
    [one] { $people } und { $exits ->
            [one] ein Ausgang
           *[other] { $exits } Ausgänge
        }.
   *[other] { $people } auf { $floors } Ebenen und { $exits ->
            [one] ein Ausgang
           *[other] { $exits } Ausgänge
        }.
}
shot-before = Vor dem Alarm
shot-begins = Die Räumung beginnt
shot-alarm = Der Alarm
shot-above = Von oben
shot-among = Unter den Leuten
shot-one-person = Der Weg einer Person
shot-same-person = Dieselbe Person
shot-last-steps = Ihre letzten Schritte
shot-fire = Das Feuer
shot-crowd = Im Gedränge
no-alarm-yet = Noch gibt es keinen Alarm.
yet-to-set-off = { $count } von { $people } sind noch nicht losgegangen.
so-many-out = Bisher draußen: { $count } von { $people }.
on-this-floor = Personen auf dieser Ebene: { $count }.
fire-so-far = Es brennt seit { $time } und setzt { $kw } kW frei.
crowd-density = { $density } Personen je Quadratmeter.
exit-has-filled = Es ist voll. Wer jetzt kommt, braucht einen anderen Weg.
exit-has-closed = Hier ist zu. Wer jetzt kommt, braucht einen anderen Weg.
seats-taken = Besetzte Plätze: { $count } von { $seats }.
out-this-way = Bisher hier hinaus: { $count }.
outcome-all-out = { $people ->
    [one] Draußen nach { $time }
   *[other] Alle { $people } draußen nach { $time }
}
outcome-some-out = { $out } von { $people } draußen nach { $time }
outcome-casualties = Opfer: { $count }.
outcome-left = Noch drinnen: { $count }.
untenable-smoke = { $place }: ab { $time } durch Rauch unpassierbar.
untenable-heat = { $place }: ab { $time } durch Hitze unpassierbar.

## What someone is doing

not-set-off = Ist noch nicht losgegangen: Reaktionszeit.
heading-for = Unterwegs. Ziel: { $goal }.
is-at = Steht bei: { $place }.
not-leaving-yet = Will noch nicht hinaus.
in-stairwell = Im Treppenhaus.
in-lift = Im Aufzug.
at-refuge = Wartet in einem sicheren Bereich.
has-no-way = Hat keinen Ausweg.
is-overcome = Hat das Bewusstsein verloren.
has-fallen = Ist gestürzt.
searching = Sucht einen Ausweg.
is-out = Ist draußen.
not-in-yet = Ist noch nicht da.
nobody-to-follow = Hier ist niemand mehr

## The public screen

tour = Rundgang
look-from-above = Von oben
follow-someone = Jemandem folgen
walk = Selbst gehen
play = Spielen
invitation = Kämen Sie lebend hinaus? Drücken Sie auf Spielen.
overview-controls = { $device ->
    [touch] Ausgang antippen: schließen. Person antippen: folgen. Ziehen dreht, zwei Finger zoomen.
    [gamepad] Auf einen Ausgang oder eine Person zeigen und A drücken. Der rechte Stick dreht, die Trigger zoomen.
   *[keys] Ausgang anklicken: schließen. Person anklicken: folgen. Ziehen dreht, das Rad zoomt.
}
click-to-close = Klicken zum Schließen
click-to-open = Klicken zum Öffnen
click-to-lock = Klicken zum Abschließen
click-to-unlock = Klicken zum Aufschließen
click-to-stop = Klicken zum Anhalten
click-to-start = Klicken zum Einschalten
click-to-inspect = Klicken für Einzelheiten
click-to-follow = Klicken zum Folgen
shoulder = Schulter
eyes = Augen
someone-else = Jemand anderes

## On foot

walk-hint = { $device ->
    [touch] Finden Sie hinaus   ·   Ziel antippen   ·   Ziehen zum Umsehen
    [gamepad] Finden Sie hinaus   ·   Linker Stick: gehen   ·   Rechter Stick: umsehen   ·   Start: zurück
   *[keys] Finden Sie hinaus   ·   W A S D gehen   ·   Umschalt rennen
}
esc-frees-mouse = Esc gibt die Maus frei
drag-to-look = Klicken: hingehen, ziehen: umsehen
click-to-look = Klicken oder ziehen zum Umsehen
exit-is-full = { $exit } ist voll
exit-is-on-fire = { $exit } brennt
exit-is-too-high = { $exit } liegt auf der hohen Seite und lässt sich nicht fieren
exit-is-not-open = { $exit } ist noch nicht offen
exit-is-closed = { $exit } ist geschlossen
on-the-stairs = Auf der Treppe. Ziel: { $floor }
riding-the-lift = Im Aufzug. Ziel: { $floor }
lift-is-out-of-service = Dieser Aufzug ist außer Betrieb
lift-is-called = Der Aufzug ist gerufen. Bitte hier warten
call-the-lift = { $device ->
    [touch] Antippen für den Aufzug: { $floor }
    [gamepad] A für den Aufzug: { $floor }
   *[keys] E für den Aufzug: { $floor }
}
take-the-stairs = { $device ->
    [touch] Antippen für die Treppe: { $floor }
    [gamepad] A für die Treppe: { $floor }
   *[keys] E für die Treppe: { $floor }
}
you-are-out = Sie sind draußen
got-out-by = Draußen nach { $seconds } s: { $exit }.
out-before-you = Vor Ihnen draußen: { $count } von { $people }.

## Games

drills = Übungen
challenges = Aufgaben
about-drills = Kommen Sie lebend hinaus.
about-challenges = Bringen Sie alle anderen hinaus.
start = Los
go-on = Weiter
try-again = Noch einmal
other-games = Andere Spiele
stop-playing = Aufhören
best-time = Bestzeit: { $best } s.
most-saved = Rekord: { $best } gerettet.
new-best = Das ist ein neuer Rekord!

## Drills

drill-task = Ab dem Alarm haben Sie { $time } Zeit.
drill-controls = { $device ->
    [touch] Tippen Sie auf Ihr Ziel und ziehen Sie, um sich umzusehen. Türen drücken Sie einfach auf.
    [gamepad] Linker Stick: gehen. Rechter Stick: umsehen. Rechter Trigger: rennen. B: ducken. Türen drücken Sie einfach auf.
   *[keys] W A S D oder Pfeile: gehen. Ziehen: umsehen. Umschalt: rennen. C: ducken. Türen drücken Sie einfach auf.
}
drill-hint = { $device ->
    [touch] Ziel antippen   ·   Ziehen zum Umsehen
    [gamepad] Sticks: gehen, umsehen   ·   Trigger: rennen   ·   B: ducken
   *[keys] W A S D gehen   ·   Umschalt rennen   ·   C ducken
}
look-round = Alles ist ruhig. Sehen Sie sich um.
get-low = { $device ->
    [touch] Unten ist die Luft besser. Drücken Sie auf Ducken!
    [gamepad] Unten ist die Luft besser. Mit B ducken!
   *[keys] Unten ist die Luft besser. Mit C ducken!
}
run = Rennen
crouch = Ducken
dose = Dosis { $percent } %
staff-says = „Hier entlang! Ihr Ziel: { $exit }.“
overcome-by-smoke = Der Rauch hat Sie nach { $seconds } s überwältigt.
overcome-by-heat = Die Hitze hat Sie nach { $seconds } s überwältigt.
out-of-time = Die Zeit ist um.
your-way = Ihr Weg: { $metres } m
best-way = Der beste Weg: { $metres } m ({ $exit })
your-dose = Sie bekamen { $percent } % der Dosis an Rauch oder Hitze, die einen Menschen überwältigt.
leave-at-once = Sie haben nach dem Alarm { $seconds } s gewartet. So lange wächst das Feuer: Gehen Sie sofort.
stay-low = Sie standen { $seconds } s aufrecht im Rauch. Rauch und Hitze sammeln sich unter der Decke: Bleiben Sie unten.
follow-the-signs = Sie gingen { $metres } m weiter als nötig. Die grünen Schilder und das Personal kennen den Weg.

## Challenges

challenge-task = Bringen Sie { $goal } von { $people } in { $time } hinaus.
challenge-controls = { $device ->
    [touch] Tippen Sie dorthin, wo etwas hin soll. Ziehen dreht, zwei Finger zoomen.
    [gamepad] Mit dem linken Stick zeigen, mit A setzen. Der rechte Stick dreht, die Trigger zoomen.
   *[keys] Klicken Sie dorthin, wo etwas hin soll. Ziehen dreht, das Rad zoomt.
}
aid-door = Tür
aid-sign = Schild
aid-staff = Ordner
aid-announcement = Durchsage
about-door = Sie kommt in die nächste Wand. Benutzt wird nur, was man kennt oder sieht.
about-sign = Es zeigt allen, die es sehen, den nächsten Ausgang.
about-staff = Bleibt auf diesem Posten und nennt allen in der Nähe jeden Ausgang.
about-announcement = Wer im Kreis ist, geht gleich los und erfährt von jedem Ausgang.
take-back = Zurücknehmen
no-wall-here = Dort passt keine Tür. Wählen Sie eine Wand mit einem Raum oder dem Freien dahinter.
no-room-here = Dort ist kein Platz dafür.
sound-the-alarm = Alarm auslösen
to-the-score = Zum Ergebnis
judging = Der Zufall spielt mit, also wird Ihr Plan { $seeds }-mal erprobt. Dies ist das erste Mal.
goal-reached = Das Ziel von { $goal } ist erreicht.
goal-missed = Das Ziel von { $goal } ist verfehlt.
saved-by-plan = Mit Ihrem Plan: { $saved } von { $people }
saved-without = Ohne ihn: { $saved } von { $people }
saved-by-seed = In jedem Versuch: { $counts }.

## Lessons

lesson-number = Lektion { $number } von { $lessons }
space-plays = Die Leertaste startet den Lauf
compare = Vergleichen
chart-it = Auswerten
show-answer = Antwort zeigen
about-compare = Neben diesem Lauf: { $other } (C)
about-chart-it = Viele Läufe rechnen und das Diagramm zeichnen, das die Frage beantwortet
many-seeds = Viele Läufe
about-many-seeds = Mit anderen Zufallszahlen wiederholen und die Streuung zeichnen (S)
about-second-run = Ein zweiter Lauf daneben, mit demselben Zufall und derselben Uhr
seeds = { $count } Startwerte
runs = { $count } Läufe
chart = Diagramm
about-saving-chart = Als Tabelle und als Bild speichern
fill-window = Fenster füllen
click-an-exit = Ein Klick schließt einen Ausgang.
ended-all-out = Alle sind draußen.
ended-no-way = Niemand sonst kommt hinaus.
ended-fire-burns = Niemand sonst kommt hinaus. Es brennt weiter.
ended-stalled = Angehalten: Niemand kommt voran.

## The bundled games

hostel-at-night-title = Eine Nacht im Hostel
hostel-at-night-briefing = Es ist drei Uhr früh, und Sie sind in Zimmer 4 eines Hostels. Gekommen sind Sie durch die Vordertür, am Aufenthaltsraum vorbei. Kommen Sie lebend hinaus.
hostel-at-night-announcement = Feuer! Feuer! Verlassen Sie das Haus sofort auf dem nächsten sicheren Weg.
hostel-at-night-lesson = Der Weg hinein ist nicht immer der Weg hinaus. Suchen Sie den zweiten Ausgang, bevor Sie ihn brauchen.
cabin-fire-title = Feuer an Bord
cabin-fire-briefing = Sie ruhen in Ihrer Kabine, ein Deck über den Rettungsbooten. Die Treppen liegen in den Foyers zwischen den Kabinenblöcken. Finden Sie einen Platz in einem Boot.
cabin-fire-announcement = Hier spricht der Kapitän. Wir haben Feuer an Bord. Gehen Sie hinunter zum Promenadendeck und steigen Sie in ein Rettungsboot.
cabin-fire-lesson = Auf einem Schiff sieht jeder Gang gleich aus. Zählen Sie am ersten Tag die Türen von Ihrer Kabine bis zur Treppe.
closing-time-title = Kurz vor Schluss
closing-time-briefing = Sie sind im ersten Stock eines Schlossmuseums, in der langen Galerie. Wie alle kamen Sie durch die Pyramide, weit von hier. Kommen Sie lebend hinaus.
closing-time-announcement = Achtung, bitte. Ein Feuer ist ausgebrochen. Verlassen Sie das Museum durch den nächsten Ausgang und folgen Sie dem Personal.
closing-time-lesson = Die meisten gehen den Weg zurück, den sie kamen. Ein grünes Schild kennt oft einen kürzeren.
night-club-title = Der Nachtclub
night-club-briefing = In einem vollen Club fängt die Bühne Feuer. Er hat eine Tür, und die Gäste kennen keine andere. Brechen Sie neue Türen durch und sorgen Sie dafür, dass man sie findet.
night-club-lesson = Eine Tür, die niemand kennt, rettet niemanden. Setzen Sie sie dorthin, wo Menschen sind, fern vom Feuer, und geben Sie ihr ein Schild.
sleeping-hotel-title = Das schlafende Hotel
sleeping-hotel-briefing = Nachts schrillt eine Glocke, und die Gäste zweier Etagen drehen sich im Bett um. Worte wecken besser. Setzen Sie Ihre Durchsagen so, dass sie die meisten erreichen.
sleeping-hotel-lesson = Im Hotel vergeht die meiste Zeit, bevor sich jemand bewegt. Eine Stimme, die sagt, was zu tun ist, nützt mehr als eine breitere Treppe.
hidden-exits-title = Die versteckten Ausgänge
hidden-exits-briefing = Diese Galerie hat genug Türen, doch zwei liegen hinter Ecken, und die Besucher kennen nur den Eingang. Zeigen Sie ihnen die anderen.
hidden-exits-lesson = Menschen wählen unter den Ausgängen, die sie kennen. Ein Schild oder ein Ordner zählt dort, wo die Menge vorbeikommt, bevor sie ansteht.

## Names of places

name-Aft-lobby = Achterfoyer
name-Aft-stair-house = Achteres Treppenhaus
name-Anteroom = Vorzimmer
name-Antique-statues = Antike Statuen
name-Arcade = Arkade
name-Back-door = Hintertür
name-Back-passage = Hinterer Flur
name-Boat = Boot
name-Bronzes = Bronzen
name-Cabinet = Kabinett
name-Cafe = Café
name-Control-point = Leitstelle
name-Corner-stair-hall = Ecktreppe
name-Corridor = Flur
name-Crown-jewels = Kronjuwelen
name-Cruise-ship = Kreuzfahrtschiff
name-Dance-floor = Tanzfläche
name-Drawings = Zeichnungen
name-East-cabinet = Ostkabinett
name-East-passage = Ostgang
name-East-staff-door = Personaltür Ost
name-Entrance = Eingang
name-Entrance-hall = Eingangshalle
name-Exit = Ausgang
name-First = Erster Stock
name-Floor = Ebene
name-Forward-lobby = Vorderes Foyer
name-Forward-stair-house = Vorderes Treppenhaus
name-Front-door = Vordertür
name-Goddess = Göttin
name-Great-canvases = Große Gemälde
name-Green-room = Grüner Saal
name-Ground = Erdgeschoss
name-Keep = Bergfried
name-Landing = Treppenabsatz
name-Landscapes = Landschaften
name-Lobby = Foyer
name-Long-gallery-east = Lange Galerie, Ost
name-Long-gallery-west = Lange Galerie, West
name-Lounge = Aufenthaltsraum
name-Lower = Untergeschoss
name-Lower-cabins = Untere Kabinen
name-Marble-horses = Marmorpferde
name-Marbles = Marmorwerke
name-Middle-stair-hall = Mitteltreppe
name-Museum = Museum
name-New-door = Neue Tür
name-North-door = Nordtür
name-North-gate = Nordtor
name-North-passage = Nordgang
name-North-staff-door = Personaltür Nord
name-Northern-masters = Nordische Meister
name-Old-moat = Alter Graben
name-Passage = Gang
name-Pastels = Pastelle
name-Port = Backbord
name-Portrait = Porträt
name-Portrait-hall = Porträtsaal
name-Promenade-deck = Promenadendeck
name-Pyramid = Pyramide
name-Red-room = Roter Saal
name-Restaurant = Restaurant
name-River-gate = Flusstor
name-Sarcophagi = Sarkophage
name-Seascapes = Seestücke
name-Second = Zweiter Stock
name-Small-masters = Kleinmeister
name-South-door = Südtür
name-South-passage = Südgang
name-South-staff-door = Personaltür Süd
name-Starboard = Steuerbord
name-State-rooms = Prunkräume
name-Station = Sammelplatz
name-Still-lifes = Stillleben
name-Storm-at-sea = Sturm auf See
name-Sun-deck = Sonnendeck
name-Tapestries = Wandteppiche
name-Theatre = Theater
name-Upper-cabins = Obere Kabinen
name-Vases = Vasen
name-West-stair-hall = Westtreppe

## Labels of charts

name-Time-s = Zeit (s)
name-Density-people-m2 = Dichte (Personen/m²)
name-People = Personen
name-People-out = Draußen
name-People-out-by-crowd = Draußen, nach Gruppe
name-Flow = Fluss
name-People-s = Personen/s
name-Gaps-between-departures = Zeitlücken am Ausgang
name-Gap-s = Lücke (s)
name-Speed-against-density = Tempo und Dichte
name-Speed-m-s = Tempo (m/s)
name-Pressure = Druck
name-Lane-order = Bahnbildung
name-Order = Ordnung
name-Who-knows-the-news = Wer Bescheid weiß
name-of-those-inside = % der Anwesenden
name-FED-of-smoke-and-heat = FED aus Rauch und Hitze
name-Casualties = Opfer
