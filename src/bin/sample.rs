sigmafix_web::tool_worker!(Sample);
