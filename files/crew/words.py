"""The words of rosters, in lower case and without accents or spaces, in the languages of the headers' vocabulary."""


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


SETS_OF_DAYS = {
    **dict.fromkeys(_set("weekday weekdays wochentags ensemaine entresemana diasuteis doordeweeks 工作日"), range(5)),
    **dict.fromkeys(_set("weekend weekends wochenende findesemana fimdesemana finesettimana 周末"), range(5, 7)),
    **dict.fromkeys(_set("all daily everyday taglich touslesjours todos tutti dagelijks codziennie 每天"), range(7)),
}
THROUGH = _set("to thru through till bis a au al tot do 至 到")
BETWEEN_DAYS = _set("and only from und nur von et du de y e da dal en van i od 和")

# These tell of an absence wherever they stand in a cell. The next may be part of a longer word.
ABSENT = _set("""
    sick sickness ill illness holiday hol hols vacation vac leave absent absence pto vto fmla loa awol toil maternity
    paternity bereavement furlough suspended unavailable inactive terminated resigned jury
    elternzeit mutterschutz zeitausgleich
    gleittag feiertag arbeitsunfahig inaktiv malade maladie conge conges rtt repos vacances ferie indisponible inactif
    enfermo enferma enfermedad vacaciones permiso ausente ausencia festivo inactivo ferias folga doente doenca
    atestado licenca afastado malattia malato malata assente assenza riposo permesso ziek ziekte afwezig
    urlop chory chora choroba zwolnienie nieobecny nieobecna
""")
ABSENT_IN_COMPOUNDS = _set("krank urlaub abwesen verlof vakantie 休息 休假 请假 病假 事假 年假 缺勤 调休 产假 离职")
# These do so only as the whole cell.
OFF = _set("""
    off dayoff timeoff rest restday rd rdo al away noshow ncns frei fehlt ruhetag libre dialibre descanso arret cp falta
    baja debaja bajamedica libero vrij roostervrij wolne l4 休
""")
# Beside a word for an absence, these leave it open whether the picker is away for all of the shift.
QUALIFIERS = _set("""
    half part partial am pm morning afternoon early late after before from until till back return returned returning
    next last was tomorrow yesterday cover covering covers for work worked working request requested pending denied
    rejected declined cancelled canceled no not halb halber halbtags ab bis nach zuruck morgen vertretung beantragt
    abgelehnt storniert nicht kein demi matin apres retour demande refuse pas non medio media desde hasta solicitado
    meio mezza mezzo halve vanaf niet geen pol od nie temp seasonal relief 半 未
""")
AT_WORK = _set("""
    present working work atwork in here onsite onshift onduty available active scheduled rostered anwesend da aktiv
    verfugbar arbeitet dienst presente actif disponible activo activa trabajando ativo disponivel attivo disponibile
    inservizio aanwezig actief beschikbaar obecny obecna aktywny dostepny 出勤 在岗 上班 在职 班
""")
# Statuses of a shift or a contract, which are no reason to doubt that the picker comes.
IN_ORDER = _set("""
    ok published approved confirmed accepted assigned planned filled clockedin ontime onbreak picking busy regular
    normal overtime fulltime parttime permanent temp temporary agency casual geplant bestatigt genehmigt freigegeben
    vollzeit teilzeit planifie confirme publie valide confirmado publicado programado confermato gepland bevestigd 正常
""")
NO = _set("no n not non none false 0 na nein nicht nao nee niet nie 否 不 未 无")
NOBODY = _set("""
    open openshift openshifts unassigned unassignedshift unallocated unfilled vacant vacancy empty emptyshift tbd tba
    tbc offen offeneschicht offeneschichten unbesetzt nn nonattribue nonaffecte apourvoir sinasignar vacante
    turnoabierto emaberto nonassegnato opendienst wakat nieprzypisane 未分配 空缺
""")

# The beginnings of words for a role or a department.
PICKING = _set("pick selector kommission prepara prelev separa kompleta orderpick verzamel 拣 揀")
OTHER_WORK = _set("""
    pack receiv inbound goodsin putaway replen forklift driver loader loading shipping dispatch returns clean office
    admin manager supervis security maintenance training meeting verpack wareneingang versand stapler fahrer buro leiter
    schichtleit reinigung schulung emball reception cariste chauffeur expedi formation embal empaque recepcion
    carretill limpieza recebimento imball ricevimento inpak heftruck ontvangst pakow przyjec 打包 包装 收货 叉车 主管
""")
