# French. A language model made this translation of en.ftl, and no native speaker has read it.

## General

own-name = Français
decimal-mark = ,
people = { $count ->
    [one] { $count } personne
   *[other] { $count } personnes
}
person = Personne { $number }
visitor = Visiteur
inside = À l’intérieur
back = Retour
next = Suivant
close = Fermer

## Counts and labels

count-out = { $count } sur { $people } sortis
count-inside = { $count } à l’intérieur
count-stranded = { $count } sans issue
count-overcome = { $count } sans connaissance
count-injured = { $count ->
    [one] { $count } blessé
   *[other] { $count } blessés
}
label-out = { $count } dehors
label-opens = ouvre à { $seconds } s
label-full = complet
label-on-fire = en feu
label-too-high = trop haut
label-closed = fermé
time-lapse = Accéléré, { $speed }×
slow-motion = Ralenti, { $speed }×
floors-roofless = Sans toit
floors-apart = Vue éclatée
floors-outside = De l’extérieur
floors-cut-away = En coupe
floors-one = Un seul étage

## Captions

untitled = L’évacuation de { $people }
site-facts = { $floors ->
    [one] { $people } et { $exits ->
            [one] { $exits } sortie
           *[other] { $exits } sorties
        }.
   *[other] { $people } sur { $floors } niveaux et { $exits ->
            [one] { $exits } sortie
           *[other] { $exits } sorties
        }.
}
shot-before = Avant l’alarme
shot-begins = L’évacuation commence
shot-alarm = L’alarme
shot-above = Vu d’en haut
shot-among = Parmi les gens
shot-one-person = Le chemin d’une personne
shot-same-person = La même personne
shot-last-steps = Ses derniers pas
shot-fire = L’incendie
shot-crowd = Dans la foule
no-alarm-yet = L’alarme n’a pas encore retenti.
yet-to-set-off = Pas encore en route : { $count } sur { $people }.
so-many-out = Déjà dehors : { $count } sur { $people }.
on-this-floor = Personnes à ce niveau : { $count }.
fire-so-far = Il brûle depuis { $time } et dégage { $kw } kW.
crowd-density = { $density } personnes au mètre carré.
exit-has-filled = C’est complet. Les suivants doivent trouver une autre issue.
exit-has-closed = C’est fermé. Les suivants doivent trouver une autre issue.
seats-taken = Places occupées : { $count } sur { $seats }.
out-this-way = Déjà sortis par ici : { $count }.
outcome-all-out = { $people ->
    [one] Dehors en { $time }
   *[other] Tous sortis ({ $people }) en { $time }
}
outcome-some-out = { $out } sur { $people } sortis en { $time }
outcome-casualties = Victimes : { $count }.
outcome-left = Encore à l’intérieur : { $count }.
untenable-smoke = { $place } : intenable dès { $time } à cause de la fumée.
untenable-heat = { $place } : intenable dès { $time } à cause de la chaleur.

## What someone is doing

not-set-off = N’est pas encore en route : délai de réaction.
heading-for = En route. Destination : { $goal }.
is-at = Se trouve à : { $place }.
not-leaving-yet = Ne cherche pas encore à sortir.
in-stairwell = Dans la cage d’escalier.
in-lift = Dans un ascenseur.
at-refuge = Attend dans un espace sécurisé.
has-no-way = N’a pas d’issue.
is-overcome = A perdu connaissance.
has-fallen = A fait une chute.
searching = Cherche une issue.
is-out = Est dehors.
not-in-yet = N’est pas encore là.
nobody-to-follow = Il n’y a personne à suivre

## The public screen

tour = Visite
look-from-above = Vue d’en haut
follow-someone = Suivre quelqu’un
walk = Marcher
play = Jouer
invitation = En sortiriez-vous vivant ? Appuyez sur Jouer.
overview-controls = { $device ->
    [touch] Touchez une sortie pour la fermer, ou une personne pour la suivre. Glissez pour tourner, pincez pour zoomer.
    [gamepad] Visez une sortie ou une personne et appuyez sur A. Le stick droit tourne, les gâchettes zooment.
   *[keys] Cliquez sur une sortie pour la fermer, ou sur une personne pour la suivre. Glissez pour tourner, la molette zoome.
}
click-to-close = Cliquez pour fermer
click-to-open = Cliquez pour ouvrir
click-to-lock = Cliquez pour verrouiller
click-to-unlock = Cliquez pour déverrouiller
click-to-stop = Cliquez pour arrêter
click-to-start = Cliquez pour remettre en marche
click-to-inspect = Cliquez pour en savoir plus
click-to-follow = Cliquez pour suivre
shoulder = Épaule
eyes = Yeux
someone-else = Quelqu’un d’autre

## On foot

walk-hint = { $device ->
    [touch] Trouvez la sortie   ·   Touchez où aller   ·   Glissez pour regarder
    [gamepad] Trouvez la sortie   ·   Stick gauche : marcher   ·   Stick droit : regarder   ·   Start : quitter
   *[keys] Trouvez la sortie   ·   Flèches : marcher   ·   Maj : courir
}
esc-frees-mouse = Échap libère la souris
drag-to-look = Cliquez pour y aller, glissez pour regarder
click-to-look = Cliquez ou glissez pour regarder
exit-is-full = { $exit } : complet
exit-is-on-fire = { $exit } : en feu
exit-is-too-high = { $exit } : du côté haut, mise à l’eau impossible
exit-is-not-open = { $exit } : pas encore ouvert
exit-is-closed = { $exit } : fermé
on-the-stairs = Dans l’escalier vers : { $floor }
riding-the-lift = Dans l’ascenseur vers : { $floor }
lift-is-out-of-service = Cet ascenseur est hors service
lift-is-called = L’ascenseur est appelé. Attendez ici
call-the-lift = { $device ->
    [touch] Touchez pour appeler l’ascenseur : { $floor }
    [gamepad] A pour appeler l’ascenseur : { $floor }
   *[keys] E pour appeler l’ascenseur : { $floor }
}
take-the-stairs = { $device ->
    [touch] Touchez pour prendre l’escalier : { $floor }
    [gamepad] A pour prendre l’escalier : { $floor }
   *[keys] E pour prendre l’escalier : { $floor }
}
you-are-out = Vous êtes dehors
got-out-by = Dehors en { $seconds } s : { $exit }.
out-before-you = Sortis avant vous : { $count } sur { $people }.

## Games

drills = Exercices
challenges = Défis
about-drills = Sortez vivant.
about-challenges = Faites sortir les autres.
start = Commencer
go-on = Continuer
try-again = Réessayer
other-games = Autres jeux
stop-playing = Arrêter de jouer
best-time = Meilleur temps : { $best } s.
most-saved = Record : { $best } sauvés.
new-best = Nouveau record !

## Drills

drill-task = Dès l’alarme, vous avez { $time }.
drill-controls = { $device ->
    [touch] Touchez l’endroit où aller et glissez pour regarder. Les portes s’ouvrent quand vous les poussez.
    [gamepad] Stick gauche : marcher. Stick droit : regarder. Gâchette droite : courir. B : se baisser. Les portes s’ouvrent quand vous les poussez.
   *[keys] Flèches : marcher. Glisser : regarder. Maj : courir. C : se baisser. Les portes s’ouvrent quand vous les poussez.
}
drill-hint = { $device ->
    [touch] Touchez où aller   ·   Glissez pour regarder
    [gamepad] Sticks : marcher, regarder   ·   Gâchette : courir   ·   B : se baisser
   *[keys] Flèches : marcher   ·   Maj : courir   ·   C : se baisser
}
look-round = Tout est calme. Regardez autour de vous.
get-low = { $device ->
    [touch] L’air est meilleur en bas. Appuyez sur Se baisser !
    [gamepad] L’air est meilleur en bas. Baissez-vous avec B !
   *[keys] L’air est meilleur en bas. Baissez-vous avec C !
}
run = Courir
crouch = Se baisser
dose = Dose { $percent } %
staff-says = « Par ici ! Direction : { $exit }. »
overcome-by-smoke = La fumée a eu raison de vous en { $seconds } s.
overcome-by-heat = La chaleur a eu raison de vous en { $seconds } s.
out-of-time = Le temps est écoulé.
your-way = Votre chemin : { $metres } m
best-way = Le meilleur chemin : { $metres } m ({ $exit })
your-dose = Vous avez reçu { $percent } % de la dose de fumée ou de chaleur qui terrasse une personne.
leave-at-once = Vous avez attendu { $seconds } s après l’alarme. Pendant ce temps, le feu grandit : partez tout de suite.
stay-low = Vous avez passé { $seconds } s debout dans la fumée. Fumée et chaleur s’accumulent au plafond : restez près du sol.
follow-the-signs = Vous avez fait { $metres } m de trop. Les panneaux verts et le personnel connaissent le chemin.

## Challenges

challenge-task = Faites sortir { $goal } personnes sur { $people } en { $time }.
challenge-controls = { $device ->
    [touch] Touchez l’endroit de chaque chose. Glissez pour tourner, pincez pour zoomer.
    [gamepad] Visez avec le stick gauche et placez avec A. Le stick droit tourne, les gâchettes zooment.
   *[keys] Cliquez sur l’endroit de chaque chose. Glissez pour tourner, la molette zoome.
}
aid-door = Porte
aid-sign = Panneau
aid-staff = Agent
aid-announcement = Annonce
about-door = Elle est percée dans le mur le plus proche. On n’utilise que les portes que l’on connaît ou que l’on voit.
about-sign = Il indique la sortie la plus proche à ceux qui le voient.
about-staff = Reste à ce poste et indique toutes les sorties aux personnes proches.
about-announcement = Dans le cercle, chacun part aussitôt et apprend toutes les sorties.
take-back = Annuler
no-wall-here = Aucune porte n’y tient. Choisissez un mur qui donne sur une pièce ou sur l’extérieur.
no-room-here = Il n’y a pas de place à cet endroit.
sound-the-alarm = Donner l’alarme
to-the-score = Voir le score
judging = Le hasard compte : votre plan est essayé { $seeds } fois. Voici la première.
goal-reached = L’objectif de { $goal } est atteint.
goal-missed = L’objectif de { $goal } n’est pas atteint.
saved-by-plan = Avec votre plan : { $saved } sur { $people }
saved-without = Sans lui : { $saved } sur { $people }
saved-by-seed = À chaque essai : { $counts }.

## Lessons

lesson-number = Leçon { $number } sur { $lessons }
space-plays = Espace lance la simulation
compare = Comparer
chart-it = Tracer
show-answer = Voir la réponse
about-compare = À côté de cette simulation : { $other } (C)
about-chart-it = Lancer de nombreux tirages et tracer le graphique qui répond à la question
many-seeds = Plusieurs tirages
about-many-seeds = Répéter avec d’autres tirages et tracer la dispersion (S)
about-second-run = Une seconde simulation à côté, avec le même tirage et la même horloge
seeds = { $count } tirages
runs = { $count } essais
chart = Graphique
about-saving-chart = L’enregistrer en tableau et en image
fill-window = Remplir la fenêtre
click-an-exit = Cliquez sur une sortie pour la fermer.
ended-all-out = Tout le monde est sorti.
ended-no-way = Plus personne ne peut sortir.
ended-fire-burns = Plus personne ne peut sortir. Le feu continue.
ended-stalled = Arrêt : plus personne n’avance.

## The bundled games

hostel-at-night-title = Une nuit à l’auberge
hostel-at-night-briefing = Il est trois heures du matin, dans la chambre 4 d’une auberge. Vous êtes entré par la porte principale, près du salon. Sortez vivant.
hostel-at-night-announcement = Au feu ! Au feu ! Quittez tout de suite le bâtiment par l’issue sûre la plus proche.
hostel-at-night-lesson = Le chemin de l’entrée n’est pas toujours celui de la sortie. Repérez la seconde issue avant d’en avoir besoin.
cabin-fire-title = Feu à bord
cabin-fire-briefing = Vous vous reposez dans votre cabine, un pont au-dessus des canots. Les escaliers sont dans les halls, entre les blocs de cabines. Trouvez une place dans un canot.
cabin-fire-announcement = Ici le commandant. Il y a le feu à bord. Descendez au pont promenade et montez dans un canot.
cabin-fire-lesson = Sur un navire, toutes les coursives se ressemblent. Dès le premier jour, comptez les portes entre votre cabine et l’escalier.
closing-time-title = L’heure de la fermeture
closing-time-briefing = Vous êtes au premier étage d’un palais devenu musée, dans la longue galerie. Comme tout le monde, vous êtes entré par la pyramide, loin d’ici. Sortez vivant.
closing-time-announcement = Votre attention, s’il vous plaît. Un incendie s’est déclaré. Quittez le musée par la sortie la plus proche et suivez le personnel.
closing-time-lesson = La plupart des gens repartent par où ils sont venus. Un panneau vert connaît souvent plus court.
night-club-title = La boîte de nuit
night-club-briefing = La scène prend feu dans une boîte bondée. Elle n’a qu’une porte, et les clients n’en connaissent pas d’autre. Percez de nouvelles portes et veillez à ce qu’on les trouve.
night-club-lesson = Une porte que personne ne connaît ne sauve personne. Placez-la là où sont les gens, loin du feu, et signalez-la.
sleeping-hotel-title = L’hôtel endormi
sleeping-hotel-briefing = Une sonnerie retentit dans la nuit, et les clients de deux étages se retournent dans leur lit. Les mots réveillent mieux. Placez vos annonces pour en toucher le plus possible.
sleeping-hotel-lesson = Dans un hôtel, l’essentiel du temps passe avant que quiconque bouge. Une voix qui dit quoi faire vaut mieux qu’un escalier plus large.
hidden-exits-title = Les sorties cachées
hidden-exits-briefing = Cette galerie a assez de portes, mais deux sont cachées dans des recoins et les visiteurs ne connaissent que l’entrée. Montrez-leur les autres.
hidden-exits-lesson = On choisit parmi les sorties que l’on connaît. Un panneau ou un agent compte là où passe la foule, avant qu’elle fasse la queue.

## Names of places

name-Aft-lobby = Hall arrière
name-Aft-stair-house = Escalier arrière
name-Anteroom = Antichambre
name-Antique-statues = Statues antiques
name-Arcade = Arcade
name-Back-door = Porte de derrière
name-Back-passage = Couloir arrière
name-Boat = Canot
name-Bronzes = Bronzes
name-Cabinet = Cabinet
name-Cafe = Café
name-Control-point = Poste de contrôle
name-Corner-stair-hall = Escalier d’angle
name-Corridor = Couloir
name-Crown-jewels = Joyaux de la couronne
name-Cruise-ship = Paquebot
name-Dance-floor = Piste de danse
name-Drawings = Dessins
name-East-cabinet = Cabinet est
name-East-passage = Passage est
name-East-staff-door = Porte de service est
name-Entrance = Entrée
name-Entrance-hall = Hall d’entrée
name-Exit = Sortie
name-First = Premier étage
name-Floor = Niveau
name-Forward-lobby = Hall avant
name-Forward-stair-house = Escalier avant
name-Front-door = Porte principale
name-Goddess = Déesse
name-Great-canvases = Grands formats
name-Green-room = Salle verte
name-Ground = Rez-de-chaussée
name-Keep = Donjon
name-Landing = Palier
name-Landscapes = Paysages
name-Lobby = Hall
name-Long-gallery-east = Longue galerie, est
name-Long-gallery-west = Longue galerie, ouest
name-Lounge = Salon
name-Lower = Sous-sol
name-Lower-cabins = Cabines inférieures
name-Marble-horses = Chevaux de marbre
name-Marbles = Marbres
name-Middle-stair-hall = Escalier central
name-Museum = Musée
name-New-door = Nouvelle porte
name-North-door = Porte nord
name-North-gate = Portail nord
name-North-passage = Passage nord
name-North-staff-door = Porte de service nord
name-Northern-masters = Maîtres du Nord
name-Old-moat = Anciens fossés
name-Passage = Passage
name-Pastels = Pastels
name-Port = Bâbord
name-Portrait = Portrait
name-Portrait-hall = Salle des portraits
name-Promenade-deck = Pont promenade
name-Pyramid = Pyramide
name-Red-room = Salle rouge
name-Restaurant = Restaurant
name-River-gate = Portail du fleuve
name-Sarcophagi = Sarcophages
name-Seascapes = Marines
name-Second = Deuxième étage
name-Small-masters = Petits maîtres
name-South-door = Porte sud
name-South-passage = Passage sud
name-South-staff-door = Porte de service sud
name-Starboard = Tribord
name-State-rooms = Salles d’apparat
name-Station = Point de rassemblement
name-Still-lifes = Natures mortes
name-Storm-at-sea = Tempête en mer
name-Sun-deck = Pont soleil
name-Tapestries = Tapisseries
name-Theatre = Théâtre
name-Upper-cabins = Cabines supérieures
name-Vases = Vases
name-West-stair-hall = Escalier ouest

## Labels of charts

name-Time-s = Temps (s)
name-Density-people-m2 = Densité (personnes/m²)
name-People = Personnes
name-People-out = Sortis
name-People-out-by-crowd = Sortis, par groupe
name-Flow = Débit
name-People-s = Personnes/s
name-Gaps-between-departures = Intervalles entre sorties
name-Gap-s = Intervalle (s)
name-Speed-against-density = Vitesse et densité
name-Speed-m-s = Vitesse (m/s)
name-Pressure = Pression
name-Lane-order = Formation de files
name-Order = Ordre
name-Who-knows-the-news = Qui est au courant
name-of-those-inside = % des présents
name-FED-of-smoke-and-heat = FED de fumée et de chaleur
name-Casualties = Victimes
