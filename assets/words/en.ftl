# The words of the public screen, the games, the captions and the lessons.

## General

own-name = English
decimal-mark = .
people = { $count ->
    [one] { $count } person
   *[other] { $count } people
}
person = Person { $number }
visitor = Visitor
inside = Inside
back = Back
next = Next
close = Close

## Counts and labels

count-out = { $count } of { $people } out
count-inside = { $count } inside
count-stranded = { $count } stranded
count-overcome = { $count } overcome
count-injured = { $count } injured
label-out = { $count } out
label-opens = opens at { $seconds } s
label-full = full
label-on-fire = on fire
label-too-high = too high
label-closed = closed
time-lapse = Time-lapse, { $speed }×
slow-motion = Slow motion, { $speed }×
floors-roofless = Without a roof
floors-apart = Pulled apart
floors-outside = From outside
floors-cut-away = Cut away
floors-one = One floor

## Captions

untitled = An evacuation of { $people }
site-facts = { $floors ->
    [one] { $people }, and { $exits ->
            [one] one way out
           *[other] { $exits } ways out
        }.
   *[other] { $people } on { $floors } floors, and { $exits ->
            [one] one way out
           *[other] { $exits } ways out
        }.
}
shot-before = Before the alarm
shot-begins = The evacuation begins
shot-alarm = The alarm
shot-above = From above
shot-among = Among the people
shot-one-person = One person’s way
shot-same-person = The same person
shot-last-steps = Their last steps
shot-fire = The fire
shot-crowd = In the crowd
no-alarm-yet = The alarm has not sounded yet.
yet-to-set-off = { $count } of { $people } have yet to set off.
so-many-out = Out so far: { $count } of { $people }.
on-this-floor = People on this floor: { $count }.
fire-so-far = It has burnt for { $time }, and gives off { $kw } kW.
crowd-density = { $density } people to the square metre.
exit-has-filled = It is full. Those who come now must find another way.
exit-has-closed = It has closed. Those who come now must find another way.
seats-taken = Places taken: { $count } of { $seats }.
out-this-way = Out this way so far: { $count }.
outcome-all-out = { $people ->
    [one] Out after { $time }
   *[other] All { $people } out after { $time }
}
outcome-some-out = { $out } of { $people } out after { $time }
outcome-casualties = Casualties: { $count }.
outcome-left = Still inside: { $count }.
untenable-smoke = { $place }: untenable with smoke from { $time }.
untenable-heat = { $place }: untenable with heat from { $time }.

## What someone is doing

not-set-off = Has not set off yet: pre-movement time.
heading-for = On the way to { $goal }.
is-at = At { $place }.
not-leaving-yet = Not making for an exit yet.
in-stairwell = In a stairwell.
in-lift = In a lift.
at-refuge = Waits at a refuge.
has-no-way = Has no way out.
is-overcome = Has been overcome.
has-fallen = Has fallen.
searching = Looking for a way out.
is-out = Is out.
not-in-yet = Has not come in yet.
nobody-to-follow = There is nobody to follow

## The public screen

tour = Tour
look-from-above = Look from above
follow-someone = Follow someone
walk = Walk
play = Play
invitation = Would you get out alive? Press Play, and find out.
overview-controls = { $device ->
    [touch] Touch an exit to close it, or a person to follow them. Drag to turn, pinch to zoom.
    [gamepad] Point at an exit or a person, and press A. The right stick turns, the triggers zoom.
   *[keys] Click an exit to close it, or a person to follow them. Drag to turn, scroll to zoom.
}
click-to-close = Click to close it
click-to-open = Click to open it
click-to-lock = Click to lock it
click-to-unlock = Click to unlock it
click-to-stop = Click to stop it
click-to-start = Click to start it
click-to-inspect = Click to look closer
click-to-follow = Click to follow
shoulder = Shoulder
eyes = Eyes
someone-else = Someone else

## On foot

walk-hint = { $device ->
    [touch] Find a way out   ·   Tap where you want to go   ·   Drag to look
    [gamepad] Find a way out   ·   Left stick walks   ·   Right stick looks   ·   Start leaves
   *[keys] Find a way out   ·   W A S D walk   ·   Shift run
}
esc-frees-mouse = Esc frees the mouse
drag-to-look = Click to go there, drag to look
click-to-look = Click or drag to look
exit-is-full = { $exit } is full
exit-is-on-fire = { $exit } is on fire
exit-is-too-high = { $exit } is on the high side, and cannot be lowered
exit-is-not-open = { $exit } is not open yet
exit-is-closed = { $exit } is closed
on-the-stairs = On the stairs to { $floor }
riding-the-lift = In the lift to { $floor }
lift-is-out-of-service = This lift is out of service
lift-is-called = The lift is called. Wait here
call-the-lift = { $device ->
    [touch] A tap calls the lift to { $floor }
    [gamepad] A calls the lift to { $floor }
   *[keys] E calls the lift to { $floor }
}
take-the-stairs = { $device ->
    [touch] A tap takes the stairs to { $floor }
    [gamepad] A takes the stairs to { $floor }
   *[keys] E takes the stairs to { $floor }
}
you-are-out = You are out
got-out-by = You got out by { $exit } in { $seconds } s.
out-before-you = { $count } of { $people } were out before you.

## Games

drills = Drills
challenges = Challenges
about-drills = Get out alive.
about-challenges = Get everyone else out.
start = Start
go-on = Go on
try-again = Try again
other-games = Other games
stop-playing = Stop playing
best-time = Best time: { $best } s.
most-saved = Most saved: { $best }.
new-best = That is a new best!

## Drills

drill-task = From the alarm, you have { $time }.
drill-controls = { $device ->
    [touch] Tap where you want to go, and drag to look round. Doors open as you push them.
    [gamepad] The left stick walks, and the right one looks round. The right trigger runs, and B crouches. Doors open as you push them.
   *[keys] Walk with W A S D or the arrows, and drag to look round. Shift runs, and C crouches. Doors open as you push them.
}
drill-hint = { $device ->
    [touch] Tap where you want to go   ·   Drag to look
    [gamepad] Sticks walk and look   ·   Trigger runs   ·   B crouches
   *[keys] W A S D walk   ·   Shift run   ·   C crouch
}
look-round = All is quiet. Look round.
get-low = { $device ->
    [touch] The air is better lower down. Press Crouch!
    [gamepad] The air is better lower down. B crouches!
   *[keys] The air is better lower down. C crouches!
}
run = Run
crouch = Crouch
dose = Dose { $percent } %
staff-says = “This way! Make for { $exit }.”
overcome-by-smoke = The smoke overcame you after { $seconds } s.
overcome-by-heat = The heat overcame you after { $seconds } s.
out-of-time = Out of time.
your-way = Your way: { $metres } m
best-way = The best way: { $metres } m, to { $exit }
your-dose = You took { $percent } % of the smoke or heat that overcomes a person.
leave-at-once = You waited { $seconds } s after the alarm. A fire grows all that time: leave at once.
stay-low = You stood upright in smoke for { $seconds } s. Smoke and heat gather under the ceiling: stay low.
follow-the-signs = You went { $metres } m further than you had to. The green signs and the staff know the way.

## Challenges

challenge-task = Get { $goal } of the { $people } out within { $time }.
challenge-controls = { $device ->
    [touch] Tap where each thing is to go. Drag to turn, pinch to zoom.
    [gamepad] Point with the left stick, and place with A. The right stick turns, the triggers zoom.
   *[keys] Click where each thing is to go. Drag to turn, scroll to zoom.
}
aid-door = Door
aid-sign = Sign
aid-staff = Steward
aid-announcement = Announcement
about-door = It goes into the nearest wall. People use only the doors that they know or see.
about-sign = It tells those who see it of the nearest exit.
about-staff = Stays at this post, and tells those near by of every exit.
about-announcement = Those within the ring set off at once, and learn of every exit.
take-back = Take back
no-wall-here = No door fits there. Choose a wall with a room or open ground behind it.
no-room-here = There is no room for it there.
sound-the-alarm = Sound the alarm
to-the-score = To the score
judging = Chance plays a part, so your plan is tried { $seeds } times. This is the first.
goal-reached = You have reached the goal of { $goal }.
goal-missed = That is short of the goal of { $goal }.
saved-by-plan = With your plan: { $saved } of { $people }
saved-without = Without it: { $saved } of { $people }
saved-by-seed = In each try: { $counts }.

## Lessons

lesson-number = Lesson { $number } of { $lessons }
space-plays = Space plays the run
compare = Compare
chart-it = Chart it
show-answer = Show the answer
about-compare = Beside this run: { $other } (C)
about-chart-it = Run many seeds, and draw the chart that answers the question
many-seeds = Many seeds
about-many-seeds = Run this again and again with other random draws, and draw the spread (S)
about-second-run = A second run beside this one, on the same seed and clock
seeds = { $count } seeds
runs = { $count } runs
chart = Chart
about-saving-chart = Save it as a table and as a picture
fill-window = Fill the window
click-an-exit = Click an exit to close it.
ended-all-out = Everyone is out.
ended-no-way = Nobody else can leave.
ended-fire-burns = Nobody else can leave. The fire burns on.
ended-stalled = Stopped: nobody is making headway.
