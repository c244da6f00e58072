from scatfact.logs.reasons import why_not_embedded as why_not_embedded
