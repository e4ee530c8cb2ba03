# Spanish. A language model made this translation of en.ftl, and no native speaker has read it.

## General

own-name = Español
decimal-mark = ,
people = { $count ->
    [one] { $count } persona
   *[other] { $count } personas
}
person = Persona { $number }
visitor = Visitante
inside = En el interior
back = Atrás
next = Siguiente
close = Cerrar

## Counts and labels

count-out = { $count } de { $people } fuera
count-inside = { $count } dentro
count-stranded = { $count } sin salida
count-overcome = { $count } sin conocimiento
count-injured = { $count ->
    [one] { $count } herido
   *[other] { $count } heridos
}
label-out = { $count } fuera
label-opens = abre a los { $seconds } s
label-full = completo
label-on-fire = en llamas
label-too-high = demasiado alto
label-closed = cerrado
time-lapse = Cámara rápida, { $speed }×
slow-motion = Cámara lenta, { $speed }×
floors-roofless = Sin techo
floors-apart = Por separado
floors-outside = Desde fuera
floors-cut-away = En corte
floors-one = Una planta

## Captions

untitled = La evacuación de { $people }
site-facts = { $floors ->
    [one] { $people } y { $exits ->
            [one] una salida
           *[other] { $exits } salidas
        }.
   *[other] { $people } en { $floors } plantas y { $exits ->
            [one] una salida
           *[other] { $exits } salidas
        }.
}
shot-before = Antes de la alarma
shot-begins = Empieza la evacuación
shot-alarm = La alarma
shot-above = Desde arriba
shot-among = Entre la gente
shot-one-person = El camino de una persona
shot-same-person = La misma persona
shot-last-steps = Sus últimos pasos
shot-fire = El incendio
shot-crowd = En la aglomeración
no-alarm-yet = La alarma aún no ha sonado.
yet-to-set-off = Aún sin ponerse en marcha: { $count } de { $people }.
so-many-out = Ya fuera: { $count } de { $people }.
on-this-floor = Personas en esta planta: { $count }.
fire-so-far = Arde desde hace { $time } y libera { $kw } kW.
crowd-density = { $density } personas por metro cuadrado.
exit-has-filled = Está completo. Quien llegue ahora debe buscar otra salida.
exit-has-closed = Está cerrado. Quien llegue ahora debe buscar otra salida.
seats-taken = Plazas ocupadas: { $count } de { $seats }.
out-this-way = Han salido por aquí: { $count }.
outcome-all-out = { $people ->
    [one] Fuera en { $time }
   *[other] Todos fuera ({ $people }) en { $time }
}
outcome-some-out = { $out } de { $people } fuera en { $time }
outcome-casualties = Víctimas: { $count }.
outcome-left = Aún dentro: { $count }.
untenable-smoke = { $place }: inhabitable por el humo desde { $time }.
untenable-heat = { $place }: inhabitable por el calor desde { $time }.

## What someone is doing

not-set-off = Aún no se ha movido: tiempo de reacción.
heading-for = En camino. Destino: { $goal }.
is-at = Está en: { $place }.
not-leaving-yet = Aún no busca la salida.
in-stairwell = En la escalera.
in-lift = En un ascensor.
at-refuge = Espera en una zona de refugio.
has-no-way = No tiene salida.
is-overcome = Ha perdido el conocimiento.
has-fallen = Se ha caído.
searching = Busca una salida.
is-out = Ya está fuera.
not-in-yet = Aún no ha entrado.
nobody-to-follow = No hay nadie a quien seguir

## The public screen

tour = Recorrido
look-from-above = Desde arriba
follow-someone = Seguir a alguien
walk = Caminar
play = Jugar
invitation = ¿Saldría usted con vida? Pulse Jugar.
overview-controls = { $device ->
    [touch] Toque una salida para cerrarla, o a una persona para seguirla. Arrastre para girar y pellizque para acercar.
    [gamepad] Apunte a una salida o a una persona y pulse A. La palanca derecha gira y los gatillos acercan.
   *[keys] Pulse una salida para cerrarla, o a una persona para seguirla. Arrastre para girar; la rueda acerca.
}
click-to-close = Pulse para cerrar
click-to-open = Pulse para abrir
click-to-lock = Pulse para bloquear
click-to-unlock = Pulse para desbloquear
click-to-stop = Pulse para detener
click-to-start = Pulse para poner en marcha
click-to-inspect = Pulse para ver más
click-to-follow = Pulse para seguir
shoulder = Hombro
eyes = Ojos
someone-else = Otra persona

## On foot

walk-hint = { $device ->
    [touch] Busque la salida   ·   Toque adónde ir   ·   Arrastre para mirar
    [gamepad] Busque la salida   ·   Palanca izquierda: andar   ·   Derecha: mirar   ·   Start: salir
   *[keys] Busque la salida   ·   W A S D andar   ·   Mayús correr
}
esc-frees-mouse = Esc libera el ratón
drag-to-look = Pulse para ir, arrastre para mirar
click-to-look = Pulse o arrastre para mirar
exit-is-full = { $exit }: completo
exit-is-on-fire = { $exit }: en llamas
exit-is-too-high = { $exit }: en el costado alto, no se puede arriar
exit-is-not-open = { $exit }: aún sin abrir
exit-is-closed = { $exit }: cerrado
on-the-stairs = En la escalera hacia: { $floor }
riding-the-lift = En el ascensor hacia: { $floor }
lift-is-out-of-service = Este ascensor está fuera de servicio
lift-is-called = El ascensor ya viene. Espere aquí
call-the-lift = { $device ->
    [touch] Toque para llamar al ascensor: { $floor }
    [gamepad] A para llamar al ascensor: { $floor }
   *[keys] E para llamar al ascensor: { $floor }
}
take-the-stairs = { $device ->
    [touch] Toque para tomar la escalera: { $floor }
    [gamepad] A para tomar la escalera: { $floor }
   *[keys] E para tomar la escalera: { $floor }
}
you-are-out = Ya está fuera
got-out-by = Fuera en { $seconds } s: { $exit }.
out-before-you = Salieron antes que usted: { $count } de { $people }.

## Games

drills = Simulacros
challenges = Retos
about-drills = Salga con vida.
about-challenges = Saque a los demás.
start = Empezar
go-on = Continuar
try-again = Otra vez
other-games = Otros juegos
stop-playing = Dejar de jugar
best-time = Mejor tiempo: { $best } s.
most-saved = Récord: { $best } salvados.
new-best = ¡Nuevo récord!

## Drills

drill-task = Desde la alarma tiene { $time }.
drill-controls = { $device ->
    [touch] Toque adónde quiere ir y arrastre para mirar. Las puertas se abren al empujarlas.
    [gamepad] Palanca izquierda: andar. Derecha: mirar. Gatillo derecho: correr. B: agacharse. Las puertas se abren al empujarlas.
   *[keys] W A S D o flechas: andar. Arrastrar: mirar. Mayús: correr. C: agacharse. Las puertas se abren al empujarlas.
}
drill-hint = { $device ->
    [touch] Toque adónde ir   ·   Arrastre para mirar
    [gamepad] Palancas: andar, mirar   ·   Gatillo: correr   ·   B: agacharse
   *[keys] W A S D andar   ·   Mayús correr   ·   C agacharse
}
look-round = Todo está en calma. Mire a su alrededor.
get-low = { $device ->
    [touch] Abajo el aire es mejor. ¡Pulse Agacharse!
    [gamepad] Abajo el aire es mejor. ¡Agáchese con B!
   *[keys] Abajo el aire es mejor. ¡Agáchese con C!
}
run = Correr
crouch = Agacharse
dose = Dosis { $percent } %
staff-says = «¡Por aquí! Hacia: { $exit }».
overcome-by-smoke = El humo le venció a los { $seconds } s.
overcome-by-heat = El calor le venció a los { $seconds } s.
out-of-time = Se acabó el tiempo.
your-way = Su camino: { $metres } m
best-way = El mejor camino: { $metres } m ({ $exit })
your-dose = Recibió el { $percent } % de la dosis de humo o calor que incapacita a una persona.
leave-at-once = Esperó { $seconds } s tras la alarma. Mientras tanto el fuego crece: salga de inmediato.
stay-low = Pasó { $seconds } s de pie en el humo. El humo y el calor se acumulan bajo el techo: vaya agachado.
follow-the-signs = Recorrió { $metres } m de más. Las señales verdes y el personal conocen el camino.

## Challenges

challenge-task = Saque a { $goal } de { $people } personas en { $time }.
challenge-controls = { $device ->
    [touch] Toque el lugar de cada cosa. Arrastre para girar y pellizque para acercar.
    [gamepad] Apunte con la palanca izquierda y coloque con A. La derecha gira y los gatillos acercan.
   *[keys] Pulse el lugar de cada cosa. Arrastre para girar; la rueda acerca.
}
aid-door = Puerta
aid-sign = Señal
aid-staff = Auxiliar
aid-announcement = Aviso
about-door = Se abre en la pared más cercana. La gente solo usa las puertas que conoce o ve.
about-sign = Indica la salida más cercana a quienes la ven.
about-staff = Se queda en este puesto e indica todas las salidas a quien esté cerca.
about-announcement = Dentro del círculo, todos salen enseguida y conocen todas las salidas.
take-back = Deshacer
no-wall-here = Ahí no cabe una puerta. Elija una pared que dé a una sala o al exterior.
no-room-here = Ahí no hay sitio.
sound-the-alarm = Dar la alarma
to-the-score = Ver el resultado
judging = El azar influye, así que su plan se prueba { $seeds } veces. Esta es la primera.
goal-reached = Ha alcanzado la meta de { $goal }.
goal-missed = No ha alcanzado la meta de { $goal }.
saved-by-plan = Con su plan: { $saved } de { $people }
saved-without = Sin él: { $saved } de { $people }
saved-by-seed = En cada prueba: { $counts }.

## Lessons

lesson-number = Lección { $number } de { $lessons }
space-plays = La barra espaciadora inicia la simulación
compare = Comparar
chart-it = Graficar
show-answer = Ver la respuesta
about-compare = Junto a esta simulación: { $other } (C)
about-chart-it = Ejecutar muchas semillas y dibujar el gráfico que responde a la pregunta
many-seeds = Muchas semillas
about-many-seeds = Repetir con otros sorteos y dibujar la dispersión (S)
about-second-run = Una segunda simulación al lado, con la misma semilla y el mismo reloj
seeds = { $count } semillas
runs = { $count } pruebas
chart = Gráfico
about-saving-chart = Guardarlo como tabla y como imagen
fill-window = Llenar la ventana
click-an-exit = Pulse una salida para cerrarla.
ended-all-out = Todos están fuera.
ended-no-way = Nadie más puede salir.
ended-fire-burns = Nadie más puede salir. El fuego sigue.
ended-stalled = Detenido: nadie avanza.

## The bundled games

hostel-at-night-title = Una noche en el albergue
hostel-at-night-briefing = Son las tres de la madrugada y está en la habitación 4 de un albergue. Entró por la puerta principal, junto al salón. Salga con vida.
hostel-at-night-announcement = ¡Fuego! ¡Fuego! Abandone el edificio de inmediato por la salida segura más cercana.
hostel-at-night-lesson = El camino de entrada no siempre es el de salida. Busque la segunda salida antes de necesitarla.
cabin-fire-title = Fuego a bordo
cabin-fire-briefing = Descansa en su camarote, una cubierta por encima de los botes. Las escaleras están en los vestíbulos, entre los bloques de camarotes. Consiga un asiento en un bote.
cabin-fire-announcement = Habla el capitán. Hay fuego a bordo. Bajen a la cubierta de paseo y suban a un bote salvavidas.
cabin-fire-lesson = En un barco todos los pasillos se parecen. El primer día, cuente las puertas entre su camarote y la escalera.
closing-time-title = Hora de cierre
closing-time-briefing = Está en la primera planta de un palacio museo, en la galería larga. Como todos, entró por la pirámide, lejos de aquí. Salga con vida.
closing-time-announcement = Atención, por favor. Se ha declarado un incendio. Abandonen el museo por la salida más cercana y sigan al personal.
closing-time-lesson = Casi todos vuelven por donde vinieron. Una señal verde suele conocer un camino más corto.
night-club-title = La discoteca
night-club-briefing = El escenario se incendia en una sala llena. Tiene una sola puerta y el público no conoce otra. Abra puertas nuevas y haga que las encuentren.
night-club-lesson = Una puerta que nadie conoce no salva a nadie. Póngala donde está la gente, lejos del fuego, y señalícela.
sleeping-hotel-title = El hotel dormido
sleeping-hotel-briefing = Suena un timbre de noche y los huéspedes de dos plantas se dan la vuelta en la cama. Las palabras despiertan mejor. Coloque sus avisos para que lleguen a la mayoría.
sleeping-hotel-lesson = En un hotel, casi todo el tiempo pasa antes de que nadie se mueva. Una voz que diga qué hacer vale más que una escalera más ancha.
hidden-exits-title = Las salidas ocultas
hidden-exits-briefing = Esta galería tiene puertas de sobra, pero dos quedan tras una esquina y los visitantes solo conocen la entrada. Muéstreles las otras.
hidden-exits-lesson = La gente elige entre las salidas que conoce. Una señal o un auxiliar cuentan por donde pasa la multitud, antes de que haga cola.

## Names of places

name-Aft-lobby = Vestíbulo de popa
name-Aft-stair-house = Escalera de popa
name-Anteroom = Antesala
name-Antique-statues = Estatuas antiguas
name-Arcade = Arcada
name-Back-door = Puerta trasera
name-Back-passage = Pasillo trasero
name-Boat = Bote
name-Bronzes = Bronces
name-Cabinet = Gabinete
name-Cafe = Cafetería
name-Control-point = Puesto de control
name-Corner-stair-hall = Escalera de la esquina
name-Corridor = Pasillo
name-Crown-jewels = Joyas de la corona
name-Cruise-ship = Crucero
name-Dance-floor = Pista de baile
name-Drawings = Dibujos
name-East-cabinet = Gabinete este
name-East-passage = Pasaje este
name-East-staff-door = Puerta de servicio este
name-Entrance = Entrada
name-Entrance-hall = Vestíbulo de entrada
name-Exit = Salida
name-First = Primera planta
name-Floor = Planta
name-Forward-lobby = Vestíbulo de proa
name-Forward-stair-house = Escalera de proa
name-Front-door = Puerta principal
name-Goddess = Diosa
name-Great-canvases = Grandes lienzos
name-Green-room = Sala verde
name-Ground = Planta baja
name-Keep = Torreón
name-Landing = Rellano
name-Landscapes = Paisajes
name-Lobby = Vestíbulo
name-Long-gallery-east = Galería larga, este
name-Long-gallery-west = Galería larga, oeste
name-Lounge = Salón
name-Lower = Sótano
name-Lower-cabins = Camarotes inferiores
name-Marble-horses = Caballos de mármol
name-Marbles = Mármoles
name-Middle-stair-hall = Escalera central
name-Museum = Museo
name-New-door = Puerta nueva
name-North-door = Puerta norte
name-North-gate = Portón norte
name-North-passage = Pasaje norte
name-North-staff-door = Puerta de servicio norte
name-Northern-masters = Maestros del norte
name-Old-moat = Antiguo foso
name-Passage = Pasaje
name-Pastels = Pasteles
name-Port = Babor
name-Portrait = Retrato
name-Portrait-hall = Sala de retratos
name-Promenade-deck = Cubierta de paseo
name-Pyramid = Pirámide
name-Red-room = Sala roja
name-Restaurant = Restaurante
name-River-gate = Portón del río
name-Sarcophagi = Sarcófagos
name-Seascapes = Marinas
name-Second = Segunda planta
name-Small-masters = Pequeños maestros
name-South-door = Puerta sur
name-South-passage = Pasaje sur
name-South-staff-door = Puerta de servicio sur
name-Starboard = Estribor
name-State-rooms = Salones de gala
name-Station = Punto de reunión
name-Still-lifes = Bodegones
name-Storm-at-sea = Tormenta en el mar
name-Sun-deck = Cubierta de sol
name-Tapestries = Tapices
name-Theatre = Teatro
name-Upper-cabins = Camarotes superiores
name-Vases = Vasijas
name-West-stair-hall = Escalera oeste

## Labels of charts

name-Time-s = Tiempo (s)
name-Density-people-m2 = Densidad (personas/m²)
name-People = Personas
name-People-out = Fuera
name-People-out-by-crowd = Fuera, por grupo
name-Flow = Flujo
name-People-s = Personas/s
name-Gaps-between-departures = Intervalos entre salidas
name-Gap-s = Intervalo (s)
name-Speed-against-density = Velocidad y densidad
name-Speed-m-s = Velocidad (m/s)
name-Pressure = Presión
name-Lane-order = Formación de carriles
name-Order = Orden
name-Who-knows-the-news = Quién está al tanto
name-of-those-inside = % de los presentes
name-FED-of-smoke-and-heat = FED de humo y calor
name-Casualties = Víctimas
