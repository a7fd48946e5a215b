"""What the homework is about."""

# The data, each with its SI unit and its range; then one or two results, each with its unit and its formula.
# A range that ends in j is that of both parts of a complex number.
CALCULATIONS = [
    ("U V 1 400; R Ω 10 9e4", "I A U/R; P W U*I"),
    ("I A 1e-4 5; R Ω 10 9e4", "U V I*R; P W U**2/R"),
    ("R_1 Ω 100 9e3; R_2 Ω 100 9e3; U V 1 50", "R Ω R_1*R_2/(R_1+R_2); I A U/R"),
    ("U_0 V 1 50; R_1 Ω 200 2e4; R_2 Ω 200 2e4", "U V U_0*R_2/(R_1+R_2)"),
    ("L H 1e-6 0.1; C F 1e-11 1e-6", "f Hz 1/(2*pi*sqrt(L*C)); T s 1/f"),
    ("R Ω 1e3 5e3; C F 1e-6 4e-6; U_0 V 1 50; t s 1e-3 4e-3", "tau s R*C; U V U_0*e**(-t/tau)"),
    ("C F 1e-9 1e-3; U V 2 900", "Q C C*U; W J Q*U/2"),
    ("f Hz 50 1e6; C F 1e-9 1e-5", "X Ω 1/(2*pi*f*C)"),
    ("m kg 0.05 900; v m/s 1 40; s m 0.2 90", "E J m*v**2/2; F N E/s"),
    ("F N 10 9e4; r m 1e-3 0.2", "A m^2 pi*r**2; p Pa F/A"),
    ("k N/m 10 9e3; m kg 0.05 20", "T s 2*pi*sqrt(m/k); f Hz 1/T"),
    ("l m 0.1 3; g m/s^2 9.81 9.81", "T s 2*pi*sqrt(l/g)"),
    ("v m/s 300 5e3; f Hz 100 9e4", "lamda m v/f"),
    ("r m 0.01 0.4; h m 0.02 2; rho kg/m^3 700 9e3", "V m^3 pi*r**2*h; m kg rho*V"),
    ("a m 0.2 3; b m 0.2 3", "c m sqrt(a**2+b**2); alpha rad asin(a/c)"),
    ("F N 5 9e3; theta rad 0.2 1.3; s m 0.1 900", "F_x N F*cos(theta); W J F_x*s"),
    ("v m/s 5 60; alpha rad 0.2 0.7; g m/s^2 9.81 9.81", "s m v**2*sin(2*alpha)/g"),
    ("R Ω 200 3e3; X Ω -3e3 3e3", "phi rad atan(X/R)"),
    ("Z_0 Ω 40 90; a m 5e-4 2e-3; b m 4e-3 2e-2", "Z Ω Z_0*ln(b/a)"),
    ("v_0 m/s -30 30; a m/s^2 -9 9; t s 0.5 9", "v m/s v_0+a*t; s m (v_0+v)*t/2"),
    ("U_1 V -20 20; U_2 V -20 20; R Ω 100 9e4", "I A (U_1-U_2)/R; P W I**2*R"),
    ("R_f Ω 1e4 9e5; R_1 Ω 1e3 9e3; U_in V -0.2 0.2", "A 1 -R_f/R_1; U V A*U_in"),
    ("x 1 -9 9; y 1 -9 9", "r 1 sqrt(x**2)+abs(y); w 1 r*x-y"),
    ("a 1 1 5; b 1 -20 20; c 1 -20 -1", "D 1 b**2-4*a*c; x 1 (-b+sqrt(D))/(2*a)"),
    ("U V 5 230; Z Ω -90 90j", "I A U/Z; I_m A abs(I)"),
    ("Z_1 Ω -90 90j; Z_2 Ω -90 90j", "Z Ω Z_1*Z_2/(Z_1+Z_2)"),
    ("Z_L Ω 10 200j; Z_0 Ω 50 75", "Gamma 1 (Z_L-Z_0)/(Z_L+Z_0); RL dB -(20*lg(abs(Gamma)))"),
    ("R Ω 10 200; f Hz 1e3 9e3; L H 1e-3 9e-3", "Z Ω R+j*2*pi*f*L; Z_m Ω abs(Z)"),
    ("z 1 -9 9j; w 1 -9 9j", "p 1 z*w; q 1 p/(z-w)"),
    ("U_1 V 1e-3 0.5; U_2 V 1 40", "G dB 20*lg(U_2/U_1)"),
    ("P_1 W 1e-3 0.5; P_2 W 1e-5 40", "G dB 10*lg(P_2/P_1)"),
    ("P_in dBm -60 20; G dB 3 40; L dB 1 9", "P_out dBm P_in+G-L"),
    ("P_s dBm -70 -10; P_n dBm -110 -80", "S dB P_s-P_n"),
]

# A definition, an operation on it, its result, and what comes of taking the defined name for a constant.
CALCULUS = [
    ("F", "k*x", "integral(F, x, 0, b)", "k*b**2/2", "F*b"),
    ("F", "k*x**2", "integral(F, x, 0, b)", "k*b**3/3", "F*b"),
    ("v", "a*t+u", "integral(v, t, 0, T)", "a*T**2/2+u*T", "v*T"),
    ("p", "c/x", "integral(p, x, 1, 3)", "c*ln(3)", "2*p"),
    ("I", "a*e**(-t/b)", "integral(I, t, 0, b)", "a*b*(1-1/e)", "I*b"),
    ("u", "a*sin(t)", "integral(u**2, t, 0, pi)", "pi*a**2/2", "pi*u**2"),
    ("q", "k*x", "integral(q*x, x, 0, L)", "k*L**3/3", "q*L**2/2"),
    ("y", "a*x**2", "diff(x*y, x)", "3*a*x**2", "y"),
    ("r", "b*t", "diff(r**2*t, t)", "3*b**2*t**2", "r**2"),
    ("s", "a*sin(b*t)", "diff(s, t)", "a*b*cos(b*t)", "s/t"),
    ("m", "a-b*t", "diff(m*t, t)", "a-2*b*t", "m"),
    ("w", "c*n", "total(w, n, 1, 6)", "21*c", "6*w"),
    ("w", "c*n+b", "total(w*n, n, 1, 4)", "30*c+10*b", "10*w"),
    ("y", "sin(a*x)", "limit(y/x+b, x, 0)", "a+b", "y+b"),
]

MATRICES = ["A*B", "B*A", "A*B-B*A", "A*B+A", "A**2-B", "transpose(A)*B", "transpose(A*B)", "2*A-B", "det(A*B)"]
